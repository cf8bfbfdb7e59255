package dev.perfplay.analysis.predict;

import java.util.Arrays;
import java.util.List;

/**
 * Works out the core time on offer to each piece, had the runnable threads shared the cores evenly.
 * A thread that waits for a lock counts as runnable: it would run if the lock were not there.
 */
final class CoreShare {
  /** A thread without locks that uses less of its offer than this was blocked out of sight. */
  private static final double BUSY = 0.6;

  private final List<Piece> pieces;
  private final List<Window> windows;
  private final double cores;
  private final long[] times;
  private final int[] starts;
  private final int[] ends;

  private CoreShare(List<Piece> pieces, List<Window> windows, double cores) {
    this.pieces = pieces;
    this.windows = windows;
    this.cores = cores;
    long[] all = new long[2 * pieces.size() + windows.size()];
    int size = 0;
    for (Piece piece : pieces) {
      all[size++] = piece.start;
      all[size++] = piece.end;
    }
    for (Window window : windows) {
      all[size++] = window.start;
    }
    Arrays.sort(all);
    size = 0;
    for (long time : all) {
      if (size == 0 || all[size - 1] != time) {
        all[size++] = time;
      }
    }
    times = Arrays.copyOf(all, size);
    starts = pieces.stream().mapToInt(piece -> Arrays.binarySearch(times, piece.start)).toArray();
    ends = pieces.stream().mapToInt(piece -> Arrays.binarySearch(times, piece.end)).toArray();
  }

  /** Sets each piece's offer, pause and company, and takes those without locks to be all work. */
  static void assign(List<Piece> pieces, List<Window> windows, double cores, int threads) {
    CoreShare share = new CoreShare(pieces, windows, cores);
    // Threads that are plainly blocked go first, or they would dilute everybody's offer.
    double least = Math.min(0.02, cores / threads);
    pieces.forEach(piece -> findHiddenIdle(piece, least * piece.runnable));
    share.sweep();
    pieces.forEach(piece -> findHiddenIdle(piece, piece.offer));
    share.sweep();
    pieces.forEach(piece -> piece.work = piece.offer);
  }

  private static void findHiddenIdle(Piece piece, double offer) {
    boolean mayQueue = piece.takesLocks() && !piece.thread.dormant;
    if (!mayQueue && piece.cpu >= 0 && piece.cpu + piece.lockWaits < BUSY * offer) {
      double stretch = piece.offer > 0 ? piece.runnable / piece.offer : 1;
      double needed = Math.min(piece.runnable, piece.cpu * stretch + piece.lockWaits);
      piece.idle += piece.runnable - needed;
      piece.runnable = needed;
    }
  }

  private void sweep() {
    double[] runnable = new double[times.length];
    double[] present = new double[times.length];
    double[] lockers = new double[times.length];
    for (Piece piece : pieces) {
      change(runnable, piece, Sums.ratio(piece.runnable, piece.length()));
      if (piece.takesLocks()) {
        change(present, piece, Sums.ratio(piece.runnable + piece.heldIdle, piece.length()));
        change(
            lockers, piece, piece.thread.dormant && piece.runnable < 0.01 * piece.length() ? 0 : 1);
      }
    }
    double[] offer = new double[times.length];
    double[] paused = new double[times.length];
    double[] company = new double[times.length];
    double[] crowding = new double[times.length];
    int at = 0;
    for (int i = 1; i < times.length; i++) {
      while (at + 1 < windows.size() && windows.get(at + 1).start <= times[i - 1]) {
        at++;
      }
      Window window = windows.get(at);
      double elapsed = (double) (times[i] - times[i - 1]);
      double free = Math.max(cores / 4, cores - window.stolenCores());
      double share = runnable[i - 1] > free ? free / runnable[i - 1] : 1;
      offer[i] = offer[i - 1] + elapsed * share * (1 - window.pausedShare());
      paused[i] = paused[i - 1] + elapsed * share * window.pausedShare();
      company[i] = company[i - 1] + (lockers[i - 1] > 1.5 ? elapsed : 0);
      crowding[i] = crowding[i - 1] + elapsed * present[i - 1];
      runnable[i] += runnable[i - 1];
      present[i] += present[i - 1];
      lockers[i] += lockers[i - 1];
    }
    for (Piece piece : pieces) {
      piece.offer = piece.runnable * mean(offer, piece);
      piece.paused = piece.runnable * mean(paused, piece);
      piece.company = mean(company, piece);
      piece.lockers = mean(crowding, piece);
    }
  }

  private void change(double[] steps, Piece piece, double amount) {
    steps[starts[piece.index]] += amount;
    steps[ends[piece.index]] -= amount;
  }

  private double mean(double[] integral, Piece piece) {
    return Sums.ratio(integral[ends[piece.index]] - integral[starts[piece.index]], piece.length());
  }
}
