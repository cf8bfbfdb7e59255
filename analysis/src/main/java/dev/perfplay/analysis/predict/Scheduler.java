package dev.perfplay.analysis.predict;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.util.Arrays;
import java.util.List;

/**
 * Replays pieces in their order, on cores that all runnable threads share evenly. A virtual clock
 * runs at the rate that each of them gets, so a piece's end is known when it starts.
 */
final class Scheduler {
  private final List<Piece> pieces;
  private final long origin;

  /** The pieces that wait for piece i are {@code waiters[firstWaiter[i]..firstWaiter[i + 1]]}. */
  private final int[] firstWaiter;

  private final int[] waiters;
  private final int[] prerequisites;

  Scheduler(List<Piece> pieces, long origin) {
    this.pieces = pieces;
    this.origin = origin;
    firstWaiter = new int[pieces.size() + 1];
    prerequisites = new int[pieces.size()];
    IntArrayList edges = new IntArrayList();
    for (Piece piece : pieces) {
      if (piece.previous != Piece.NONE) {
        edges.add(piece.previous);
        edges.add(piece.index);
      }
      for (Piece cause : piece.causes) {
        edges.add(cause.index);
        edges.add(piece.index);
      }
    }
    for (int i = 0; i < edges.size(); i += 2) {
      firstWaiter[edges.getInt(i)]++;
      prerequisites[edges.getInt(i + 1)]++;
    }
    Arrays.parallelPrefix(firstWaiter, Integer::sum);
    waiters = new int[edges.size() / 2];
    for (int i = 0; i < edges.size(); i += 2) {
      waiters[--firstWaiter[edges.getInt(i)]] = edges.getInt(i + 1);
    }
  }

  /** Replays with the core time of each piece given by {@code demands}. */
  Schedule replay(double[] demands, double cores) {
    Schedule schedule = new Schedule(demands);
    new Replay(schedule, cores).run();
    return schedule;
  }

  private final class Replay {
    private final double[] demands;
    private final double cores;
    private final int[] pending = prerequisites.clone();
    private final double[] starts;
    private final double[] ends;
    private final double[] due = new double[pieces.size()];
    private final double[] weights = new double[pieces.size()];
    private final IntHeapPriorityQueue sleeping;
    private final IntHeapPriorityQueue running =
        new IntHeapPriorityQueue((a, b) -> Double.compare(due[a], due[b]));
    private double now;
    private double clock;
    private double runnable;

    Replay(Schedule schedule, double cores) {
      demands = schedule.demands;
      starts = schedule.starts;
      ends = schedule.ends;
      sleeping = new IntHeapPriorityQueue((a, b) -> Double.compare(starts[a], starts[b]));
      this.cores = cores;
    }

    void run() {
      for (int i = 0; i < pending.length; i++) {
        if (pending[i] == 0) {
          schedule(i);
        }
      }
      drain();
      // Only a damaged trace has waits that go round in a circle.
      for (int i = 0; i < pending.length; i++) {
        if (pending[i] > 0) {
          pending[i] = 0;
          schedule(i);
          drain();
        }
      }
    }

    private void drain() {
      while (!sleeping.isEmpty() || !running.isEmpty()) {
        double rate = rate(runnable);
        double wake = sleeping.isEmpty() ? Double.MAX_VALUE : starts[sleeping.firstInt()];
        double done =
            running.isEmpty() ? Double.MAX_VALUE : now + (due[running.firstInt()] - clock) / rate;
        double next = Math.max(now, Math.min(wake, done));
        clock += (next - now) * rate;
        now = next;
        if (wake <= done) {
          start(sleeping.dequeueInt());
        } else {
          finish(running.dequeueInt());
        }
      }
    }

    private double rate(double threads) {
      return threads > cores ? cores / threads : 1;
    }

    /** Idle time inside a piece is spread over it: the thread is only partly runnable. */
    private void start(int index) {
      Piece piece = pieces.get(index);
      double demand = demands[index];
      double idle = piece.heldIdle + piece.idle;
      if (demand <= 0) {
        // It is due in real time, not on the virtual clock.
        ends[index] = now + idle;
        release(index);
        return;
      }
      double weight = 1;
      for (int i = 0; i < 3 && idle > 0; i++) {
        weight = demand / (demand + idle * rate(runnable + weight));
      }
      weights[index] = weight;
      runnable += weight;
      due[index] = clock + demand / weight;
      running.enqueue(index);
    }

    private void finish(int index) {
      Piece piece = pieces.get(index);
      runnable = running.isEmpty() ? 0 : runnable - weights[index];
      ends[index] = Math.max(now, starts[index] + demands[index] + piece.heldIdle + piece.idle);
      release(index);
    }

    private void release(int index) {
      for (int i = firstWaiter[index]; i < firstWaiter[index + 1]; i++) {
        if (--pending[waiters[i]] == 0) {
          schedule(waiters[i]);
        }
      }
    }

    private void schedule(int index) {
      Piece piece = pieces.get(index);
      boolean first = piece.previous == Piece.NONE;
      double ready =
          !first ? ends[piece.previous] : piece.causes.isEmpty() ? piece.start - origin : 0;
      if (piece.opensSegment()) {
        ready += (double) piece.segment.sleep;
        double signalled = 0;
        for (Piece cause : piece.causes) {
          signalled = Math.max(signalled, ends[cause.index]);
        }
        if (signalled > ready || first || piece.causes.isEmpty()) {
          ready = Math.max(ready, signalled) + (double) piece.segment.handOff;
        }
      }
      starts[index] = ready;
      sleeping.enqueue(index);
    }
  }
}
