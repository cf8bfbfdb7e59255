package dev.perfplay.analysis.predict;

import java.util.List;

/**
 * Decides which threads the end of the run waits for. A thread that ticks or spins until it is told
 * to stop would stop sooner in a faster run, although its recorded length says otherwise.
 */
final class Ending {
  /** A thread that ends within this share of its life after being waited for was told to. */
  private static final double PROMPT = 0.02;

  /** With more than this share of the run left after them, the chosen threads did not end it. */
  private static final double LONG_TAIL = 0.2;

  private final List<Piece> lastPieces;
  private final double tail;

  /** Marks the run's followers, and frees those who join them from waiting for their length. */
  Ending(Run run) {
    List<Timeline> threads = run.threads();
    run.pieces().forEach(Ending::releaseFromFollower);
    for (Timeline thread : threads) {
      Timeline main = threads.get(0);
      if (thread != main && !thread.joined && main.ended) {
        thread.follower = stopsWhenTold(thread, main.lastSeen);
      }
    }
    List<Timeline> deciding =
        threads.stream().filter(t -> t == threads.get(0) || (t.ended && !t.follower)).toList();
    if (run.end() - lastEnd(deciding, run) > LONG_TAIL * (run.end() - run.start())
        || (!threads.isEmpty() && threads.get(0).life() == 0)) {
      deciding = threads.stream().filter(t -> !t.follower).toList();
    }
    tail = (double) (run.end() - lastEnd(deciding, run));
    lastPieces = deciding.stream().map(t -> t.pieces.get(t.pieces.size() - 1)).toList();
  }

  double length(Schedule schedule) {
    double last = 0;
    for (Piece piece : lastPieces) {
      last = Math.max(last, schedule.ends[piece.index]);
    }
    return last + tail;
  }

  private static long lastEnd(List<Timeline> threads, Run run) {
    return threads.stream().mapToLong(thread -> thread.lastSeen).max().orElse(run.start());
  }

  private static void releaseFromFollower(Piece piece) {
    if (!piece.segment.pinned || piece.causes.size() != 1) {
      return;
    }
    Timeline joined = piece.causes.get(0).thread;
    int place = piece.index - piece.thread.pieces.get(0).index;
    long asked = piece.thread.pieces.get(place - 1).end;
    if (stopsWhenTold(joined, asked)) {
      joined.follower = true;
      piece.causes = List.of();
      piece.segment.sleep = piece.start - asked;
      piece.segment.handOff = 0;
    }
  }

  private static boolean stopsWhenTold(Timeline thread, long told) {
    double prompt = PROMPT * (double) thread.life();
    double late = (double) (thread.lastSeen - told);
    if (late < -prompt / 20 || late > prompt + (thread.ticks() ? thread.longestSleep : 0)) {
      return false;
    }
    // Workers that share a lock also end together, and are no followers.
    double locking =
        Sums.of(thread.pieces, piece -> piece.takesLocks() ? piece.runnable + piece.heldIdle : 0);
    return (thread.periodic || locking < 0.1 * (double) thread.life())
        && thread.segments.stream().skip(1).filter(s -> s.cause != null).count() <= 1;
  }
}
