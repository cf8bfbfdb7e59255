package dev.perfplay.report;

import static dev.perfplay.report.Screen.Style.BAD;
import static dev.perfplay.report.Screen.Style.BOLD;
import static dev.perfplay.report.Screen.Style.DIM;
import static dev.perfplay.report.Screen.Style.GOOD;
import static dev.perfplay.report.Screen.Style.PLACE;
import static dev.perfplay.report.Screen.Style.PLAIN;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.perfplay.analysis.Estimate;
import dev.perfplay.analysis.Remedy;
import dev.perfplay.analysis.compare.Change;
import dev.perfplay.analysis.compare.Change.Status;
import dev.perfplay.analysis.compare.Comparison;
import dev.perfplay.analysis.compare.Snapshot;
import dev.perfplay.analysis.compare.Snapshot.Lock;
import dev.perfplay.report.internal.Json;
import dev.perfplay.report.internal.PlainText;
import dev.perfplay.report.internal.Sites;
import dev.perfplay.report.internal.Units;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a change did, as terminal text, Markdown or JSON. */
public final class ComparisonReport {
  private ComparisonReport() {}

  public static String terminal(Comparison comparison, Terminal terminal) {
    Screen screen = new Screen(terminal);
    screen.paragraph(BOLD.of("PerfPlay: " + tally(comparison)));
    screen.blank();
    screen.note(BOLD.of("Predicted: "), predicted(comparison));
    screen.note(BOLD.of("Obtained: "), obtained(comparison));
    for (Change change : notable(comparison)) {
      Screen.Style style =
          switch (change.status()) {
            case NEW, WORSE -> BAD;
            case GONE, BETTER -> GOOD;
            case UNCHANGED, MINOR -> DIM;
          };
      screen.blank();
      screen.paragraph(style.of(change.status().label() + ": "), PLACE.of(title(change)));
      screen.row("Before", PLAIN.of(state(change.before())));
      screen.row("After", PLAIN.of(state(change.after())));
    }
    return screen.toString();
  }

  public static String markdown(Comparison comparison) {
    MarkdownPage page = new MarkdownPage("PerfPlay: " + tally(comparison));
    page.item("Predicted", predicted(comparison));
    page.item("Obtained", obtained(comparison));
    page.table(
        List.of("Change", "Lock", "Before", "After"),
        notable(comparison).stream()
            .map(
                change ->
                    List.of(
                        "**" + change.status().label() + "**",
                        PlainText.markdownCode(title(change)),
                        PlainText.markdown(state(change.before())),
                        PlainText.markdown(state(change.after()))))
            .toList());
    return page.toString();
  }

  /** Writes the comparison, and leaves the stream open. */
  public static void json(Comparison comparison, OutputStream out) throws IOException {
    ObjectNode json = Json.object().put("schema", JsonReport.SCHEMA);
    json.set("before", run(comparison.before()));
    json.set("after", run(comparison.after()));
    json.set("predicted", JsonReport.speedup(comparison.predicted()));
    json.putNull("obtained");
    comparison.obtained().ifPresent(gain -> json.putObject("obtained").put("speedup", gain));
    json.put("worstSpeedup", comparison.worstSpeedup());
    ArrayNode changes = json.putArray("changes");
    for (Change change : comparison.changes()) {
      ObjectNode row = changes.addObject().put("status", change.status().label());
      row.set("before", lock(change.before()));
      row.set("after", lock(change.after()));
    }
    Json.write(json, out);
  }

  private static ObjectNode run(Snapshot run) {
    ObjectNode json = Json.object().put("wallNanos", run.meanWallNanos());
    return json.set("prediction", JsonReport.speedup(run.prediction()));
  }

  private static JsonNode lock(@Nullable Lock lock) {
    if (lock == null) {
      return NullNode.getInstance();
    }
    ObjectNode json =
        Json.object()
            .put("rank", lock.rank())
            .put("lock", lock.name())
            .put("kind", lock.kind().label())
            .put("remedy", lock.remedy().label())
            .put("waitNanos", lock.waitNanos())
            .put("waitShare", lock.waitShare());
    json.setAll(JsonReport.speedup(lock.speedup()));
    return json.set("sites", Json.tree(lock.sites()));
  }

  private static List<Change> notable(Comparison comparison) {
    return comparison.changes().stream().filter(change -> change.status() != Status.MINOR).toList();
  }

  private static String tally(Comparison comparison) {
    List<String> counts =
        notable(comparison).stream()
            .collect(Collectors.groupingBy(Change::status, TreeMap::new, Collectors.counting()))
            .entrySet()
            .stream()
            .map(entry -> Units.count(entry.getValue(), "lock") + " " + entry.getKey().label())
            .toList();
    return counts.isEmpty() ? "no lock matters in either run" : String.join(", ", counts);
  }

  private static String predicted(Comparison comparison) {
    return comparison.predicted().equals(Estimate.NO_GAIN)
        ? "no gain, since no lock with a remedy went or got better"
        : Units.estimate(comparison.predicted()) + " from the locks that went or got better";
  }

  private static String obtained(Comparison comparison) {
    if (comparison.obtained().isEmpty()) {
      return "not known, since a recording ends before its program does; compare the waiting";
    }
    return "%s (%s → %s, both with the recorder on)"
        .formatted(
            Units.factor(comparison.obtained().orElseThrow()),
            Units.time(comparison.before().meanWallNanos()),
            Units.time(comparison.after().meanWallNanos()));
  }

  private static String title(Change change) {
    return change.latest().sites().stream()
        .findFirst()
        .map(Sites::describe)
        .orElse(change.latest().name());
  }

  private static String state(@Nullable Lock lock) {
    if (lock == null) {
      return "no waiting";
    }
    return "%s of %s waiting, %s of thread time; %s"
        .formatted(
            Units.time(lock.waitNanos()),
            lock.kind().label(),
            Units.percent(lock.waitShare()),
            lock.remedy() == Remedy.NONE
                ? "no remedy"
                : lock.remedy().label() + " would give " + Units.estimate(lock.speedup()));
  }
}
