package dev.perfplay.bench.paper;

import static dev.perfplay.bench.paper.Example.percent;
import static dev.perfplay.bench.paper.Example.signedPercent;

import dev.perfplay.bench.MarkdownTable;
import dev.perfplay.replay.Locking;
import dev.perfplay.replay.Replay;
import dev.perfplay.replay.ReplayException;
import dev.perfplay.replay.ReplayResult;
import dev.perfplay.replay.Schedule;
import dev.perfplay.trace.Trace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** How stable and how precise ten replays are under each schedule. */
final class Schedules {
  private static final int RUNS = 10;

  private final MarkdownTable table =
      new MarkdownTable(
          "trace", "sections", "recorded", "`orig`", "`elsc`", "`sync`", "`mem`", "ULCP-free");

  private Schedules() {}

  static String measure() throws IOException, InterruptedException, ReplayException {
    var schedules = new Schedules();
    for (String name : List.of("E02NullLock", "E05Scratch")) {
      schedules.add(name, Example.recordCompletely(name));
    }
    schedules.add("synthetic, 10 µs", SyntheticRun.withSectionsOf(10_000));
    return schedules.table.toString();
  }

  private void add(String name, Trace trace)
      throws IOException, InterruptedException, ReplayException {
    Replay replay = Replay.load(trace);
    List<Object> row =
        new ArrayList<>(
            List.of(name, replay.sections(), replay.recordedNanos() / 1_000_000 + " ms"));
    for (Schedule schedule : Schedule.values()) {
      row.add(cell(replay.run(schedule, Locking.RECORDED, RUNS), replay.recordedNanos()));
    }
    long virtual = Example.analyze(trace).replay().ulcpFreeNanos();
    row.add(cell(replay.run(Schedule.ELSC, Locking.DYNAMIC_LOCKSETS, RUNS), virtual));
    table.row(row.toArray());
  }

  private static String cell(ReplayResult result, long expectedNanos) {
    double error = (double) result.medianNanos() / (double) expectedNanos - 1;
    return signedPercent(error) + " (" + percent(result.spread()) + ")";
  }
}
