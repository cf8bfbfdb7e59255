package dev.perfplay.bench.accuracy;

import dev.perfplay.bench.MarkdownTable;
import dev.perfplay.bench.Stats;
import dev.perfplay.bench.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** The stored results as Markdown. What has not been measured is left out. */
final class Tables {
  private final Results results;
  private final List<Score> corpus = new ArrayList<>();
  private final List<Score> own = new ArrayList<>();
  private final List<Score> all = new ArrayList<>();

  Tables(Results results, List<Subject> subjects) throws IOException {
    this.results = results;
    for (Subject subject : subjects) {
      Score score = Score.of(results, subject);
      (subject instanceof Subject.Real ? corpus : own).add(score);
      all.add(score);
    }
  }

  String render() throws IOException {
    return String.join(
        "\n",
        machine(),
        summary().toString(),
        "### Real bugs\n",
        gains(corpus, "throughput").toString(),
        "### Programs for each remedy and limit\n",
        gains(own, "speed-up").toString(),
        "### Cost, and the peers\n",
        costs().toString());
  }

  private String machine() throws IOException {
    List<Double> handOvers = new ArrayList<>();
    int moved = 0;
    long repeated = 0;
    for (Score score : all) {
      for (String nanos : results.texts(score.subject(), Stage.RECORD, "handOverNanos")) {
        handOvers.add(Double.valueOf(nanos));
      }
      moved +=
          Collections.frequency(results.texts(score.subject(), Stage.RECORD, "coresMoved"), "true");
      repeated +=
          results.texts(score.subject(), Stage.RECORD, "recordings").stream()
              .filter(recordings -> !recordings.equals("1"))
              .count();
    }
    String machine = "On " + Workspace.machine() + ".";
    if (handOvers.isEmpty()) {
      return machine + "\n";
    }
    return String.format(
        Locale.ROOT,
        "%s A cache line took %.0f to %.0f ns from core to core, %.0f in the median."
            + " In %d of %d runs the cores would not stay in place, and in %d the report asked"
            + " for another recording.\n",
        machine,
        Collections.min(handOvers),
        Collections.max(handOvers),
        Stats.median(handOvers),
        moved,
        handOvers.size(),
        repeated);
  }

  private MarkdownTable summary() throws IOException {
    List<Score> real = corpus.stream().filter(Score::scored).toList();
    List<Score> scored = all.stream().filter(Score::scored).toList();
    List<Score> longer =
        own.stream()
            .filter(s -> s.scored() && ((Subject.Own) s.subject()).program().sectionNanos() >= 300)
            .toList();
    List<Score> futile = all.stream().filter(Score::nothingToGain).toList();
    List<Score> singles = new ArrayList<>();
    for (Score score : scored) {
      singles.addAll(score.singleRuns(results));
    }
    return new MarkdownTable("figure", "measured", "target")
        .row(
            "real bugs: culprit first, with an accepted remedy", count(corpus, Score::right), "all")
        .row("real bugs: median error", percent(quantile(0.5, real, Score::error)), "8%")
        .row("real bugs: worst error", percent(quantile(1, real, Score::error)), "15%")
        .row(
            "programs with sections of 300 ns or more: error within 10%",
            count(longer, score -> score.error() <= 0.10), "9 of 10")
        .row("the truth lies in the range", count(scored, Score::rangeHoldsTruth), "9 of 10")
        .row("median range", "±" + percent(quantile(0.5, scored, Score::halfWidth)), "±15%")
        .row("single runs: the truth lies in the range", count(singles, Score::rangeHoldsTruth), "")
        .row("single runs: worst error", percent(quantile(1, singles, Score::error)), "")
        .row("most promised where there is no gain", quantile(1, futile, Score::predicted), "1.05")
        .row("slow-down of a 3 s run", spread(Stage.SHORT, "slowDown", "%.2f"), "1.30")
        .row("slow-down of a 30 s run", spread(Stage.LONG, "slowDown", "%.2f"), "1.10")
        .row("added start-up and exit, s", spread(Stage.FOOTPRINT, "addedSeconds", "%.2f"), "1.5")
        .row("added heap, MB", spread(Stage.FOOTPRINT, "heapMegabytes", "%.0f"), "64 in all")
        .row(
            "added memory outside the heap, MB",
            spread(Stage.FOOTPRINT, "residentMegabytes", "%.0f"),
            "");
  }

  private static MarkdownTable gains(List<Score> scores, String figure) {
    MarkdownTable table =
        new MarkdownTable("case", "remedy", "predicted " + figure, "range", "measured", "error");
    for (Score score : scores) {
      table.row(
          score.subject().name(),
          score.remedy() + (score.right() || score.remedy().isEmpty() ? "" : " (wrong)"),
          score.predicted(),
          range(score.low(), score.high()),
          score.subject().hasFix() ? range(score.truthLow(), score.truthHigh()) : "no fix",
          score.scored() ? percent(score.error()) : "");
    }
    return table;
  }

  private MarkdownTable costs() throws IOException {
    MarkdownTable table =
        new MarkdownTable(
            "case",
            "PerfPlay, 3 s",
            "PerfPlay, 30 s",
            "Flight Recorder",
            "async-profiler",
            "Flight Recorder as shipped blames",
            "with no threshold",
            "async-profiler blames");
    for (Score score : corpus) {
      Subject.Real subject = (Subject.Real) score.subject();
      table.row(
          subject.name(),
          results.median(subject, Stage.SHORT, "slowDown"),
          results.median(subject, Stage.LONG, "slowDown"),
          results.median(subject, Stage.PEERS, "flightSlowDown"),
          results.median(subject, Stage.PEERS, "asyncSlowDown"),
          blame(subject, "flightAsShipped"),
          blame(subject, "flight"),
          blame(subject, "async"));
    }
    return table;
  }

  private String blame(Subject.Real subject, String peer) throws IOException {
    if (results.texts(subject, Stage.PEERS, peer).isEmpty()) {
      return "";
    }
    String method = results.usual(subject, Stage.PEERS, peer);
    if (method.isEmpty()) {
      return "nothing";
    }
    return subject.source().list("culprit").contains(method) ? "the culprit" : "another lock";
  }

  private String spread(Stage stage, String key, String format) throws IOException {
    List<Double> values = new ArrayList<>();
    for (Score score : corpus) {
      values.add(results.median(score.subject(), stage, key));
    }
    values.removeIf(value -> value.isNaN());
    if (values.isEmpty()) {
      return "";
    }
    return String.format(
        Locale.ROOT,
        "median " + format + ", worst " + format + " (%d cases)",
        Stats.median(values),
        quantile(1, values, Double::doubleValue),
        values.size());
  }

  private static <T> double quantile(double share, List<T> items, ToDoubleFunction<T> figure) {
    return Stats.quantile(share, items.stream().mapToDouble(figure).toArray());
  }

  private static String count(List<Score> scores, Predicate<Score> test) {
    return scores.stream().filter(test).count() + " of " + scores.size();
  }

  private static String percent(double share) {
    return Double.isNaN(share) ? "" : Math.round(100 * share) + "%";
  }

  private static String range(double low, double high) {
    if (Double.isNaN(low)) {
      return "";
    }
    return high - low < 0.005
        ? String.format(Locale.ROOT, "%.2f", high)
        : String.format(Locale.ROOT, "%.2f to %.2f", low, high);
  }
}
