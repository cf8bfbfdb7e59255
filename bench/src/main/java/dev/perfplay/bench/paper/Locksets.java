package dev.perfplay.bench.paper;

import static dev.perfplay.bench.paper.Example.signedPercent;

import dev.perfplay.bench.MarkdownTable;
import dev.perfplay.bench.Rounds;
import dev.perfplay.replay.Locking;
import dev.perfplay.replay.Replay;
import dev.perfplay.replay.ReplayException;
import dev.perfplay.replay.Schedule;
import dev.perfplay.trace.Trace;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.List;

/** What locksets add to a ULCP-free replay in which sections only wait for their sources. */
final class Locksets {
  private static final int ROUNDS = 3;

  private final MarkdownTable table =
      new MarkdownTable("trace", "sections", "without dynamic locking", "with dynamic locking");

  private Locksets() {}

  static String measure() throws IOException {
    var locksets = new Locksets();
    for (String name : List.of("E08NeededLock", "E15Pbzip2NestedRead")) {
      locksets.add(name, Example.recordCompletely(name));
    }
    for (int micros : new int[] {10, 1}) {
      locksets.add("synthetic, " + micros + " µs", SyntheticRun.withSectionsOf(micros * 1_000));
    }
    return locksets.table.toString();
  }

  private void add(String name, Trace trace) throws IOException {
    Replay replay = Replay.load(trace);
    Rounds rounds =
        Rounds.alternate(
            ROUNDS,
            List.of(
                () -> nanos(replay, Locking.NONE),
                () -> nanos(replay, Locking.FULL_LOCKSETS),
                () -> nanos(replay, Locking.DYNAMIC_LOCKSETS)));
    table.row(
        name,
        replay.sections(),
        signedPercent(rounds.ratio(1, 0) - 1),
        signedPercent(rounds.ratio(2, 0) - 1));
  }

  private static double nanos(Replay replay, Locking locking) throws IOException {
    try {
      return (double) replay.run(Schedule.ELSC, locking, 1).medianNanos();
    } catch (ReplayException e) {
      throw new IOException(e.getMessage(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
  }
}
