package dev.perfplay.cli;

import static dev.perfplay.report.internal.Units.count;
import static dev.perfplay.report.internal.Units.time;

import dev.perfplay.replay.Locking;
import dev.perfplay.replay.Replay;
import dev.perfplay.replay.ReplayResult;
import dev.perfplay.replay.Schedule;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** What {@code replay} prints. */
record ReplayOutput(Replay replay, Schedule schedule, Locking locking, ReplayResult result) {
  private static final int MOST_RUNS_SHOWN = 10;

  Map<String, Object> json() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("schema", 1);
    json.put("schedule", schedule.label());
    json.put("ulcpFree", locking.isUlcpFree());
    json.put("dynamicLocking", locking == Locking.DYNAMIC_LOCKSETS);
    json.put("fromNanos", replay.span().fromNanos());
    json.put("threads", replay.threads());
    json.put("sections", replay.sections());
    json.put("recordedNanos", replay.recordedNanos());
    json.put("runsNanos", result.runsNanos());
    json.put("medianNanos", result.medianNanos());
    json.put("spread", result.spread());
    json.put("checkedReads", result.checkedReads());
    json.put("differingReads", result.differingReads());
    json.put("warnings", warnings());
    return json;
  }

  String text() {
    var text = new StringBuilder();
    text.append(
        "Replayed %s of %s under %s%s.\n\n"
            .formatted(
                count(replay.sections(), "section"),
                count(replay.threads(), "thread"),
                schedule.label(),
                lockingInWords()));
    text.append("  recorded  ").append(time(replay.recordedNanos())).append('\n');
    text.append("  replayed  ").append(median()).append('\n');
    if (result.runsNanos().size() > 1) {
      text.append("  runs      ").append(runs()).append('\n');
    }
    text.append("  memory    ").append(memory()).append('\n');
    warnings().forEach(warning -> text.append('\n').append(warning).append('\n'));
    return text.toString();
  }

  private String lockingInWords() {
    if (!locking.isUlcpFree()) {
      return "";
    }
    return ", ULCP-free, "
        + (locking == Locking.DYNAMIC_LOCKSETS ? "with" : "without")
        + " dynamic locking";
  }

  private String median() {
    long median = result.medianNanos();
    if (isTooShort()) {
      return time(median);
    }
    double change = (double) median / (double) replay.recordedNanos() - 1;
    return String.format(Locale.ROOT, "%s (%+.1f%%)", time(median), 100 * change);
  }

  private boolean isTooShort() {
    return replay.recordedNanos() < Replay.SHORTEST_TIMED_NANOS;
  }

  private String runs() {
    String first =
        result.runsNanos().stream()
            .limit(MOST_RUNS_SHOWN)
            .map(nanos -> time(nanos))
            .collect(Collectors.joining(", "));
    String more = result.runsNanos().size() > MOST_RUNS_SHOWN ? ", ..." : "";
    return String.format(Locale.ROOT, "%s%s (spread %.1f%%)", first, more, 100 * result.spread());
  }

  private String memory() {
    if (result.checkedReads() == 0) {
      return "no read could be checked";
    }
    String checked = count(result.checkedReads(), "read") + " checked in each run; ";
    return result.differingReads() == 0
        ? checked + "all as recorded"
        : checked + count(result.differingReads()) + " in all differed, as this schedule allows";
  }

  private List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (isTooShort()) {
      warnings.add(
          "The trace is too short to time: much of a replay is then the waking of its threads.");
    }
    if (replay.span().oneOfMany()) {
      warnings.add(
          "The run was recorded in windows. This is its busiest timed one, from %s."
              .formatted(time(replay.span().fromNanos())));
    }
    if (locking.isUlcpFree() && replay.unknownSections() > 0) {
      warnings.add(
          "The accesses of %s are unknown, so that order stays."
              .formatted(count(replay.unknownSections(), "section")));
    }
    return warnings;
  }
}
