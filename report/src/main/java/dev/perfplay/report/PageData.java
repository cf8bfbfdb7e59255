package dev.perfplay.report;

import static dev.perfplay.report.internal.Json.tree;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.LockSite;
import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.Remedy;
import dev.perfplay.analysis.Report;
import dev.perfplay.analysis.Timeline;
import dev.perfplay.report.internal.Fact;
import dev.perfplay.report.internal.FindingText;
import dev.perfplay.report.internal.Json;
import dev.perfplay.report.internal.RunText;
import dev.perfplay.report.internal.Sites;
import dev.perfplay.report.internal.Verdict;
import dev.perfplay.trace.Site;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** What the page's scripts read: the JSON report, its words, source lines and timelines. */
final class PageData {
  /** Each costs a reading of the trace, and up to some megabytes. */
  private static final int MOST_FIXED_TIMELINES = 3;

  private static final int LIST_LIMIT = 4;
  private static final int MOST_EXCERPTS = 4;
  private static final int CONTEXT_LINES = 3;
  private static final int LONGEST_EXCERPT = 40;

  private record Excerpt(String path, int firstLine, int line, int endLine, List<String> lines) {}

  private PageData() {}

  static ObjectNode of(Report report, Timelines timelines, Sources sources) throws IOException {
    RunText run = new RunText(report);
    ObjectNode json = Json.object();
    json.set("report", JsonReport.toTree(report));
    ObjectNode words =
        json.putObject("words")
            .put("summary", run.summary())
            .put("nothingToFix", run.nothingToFix().orElse(""))
            .put("together", run.together().orElse(""));
    words.set("alerts", tree(run.alerts()));
    words.set("warnings", tree(run.warnings()));
    words.set(
        "activities",
        tree(report.time().parts().stream().map(part -> part.activity().label()).toList()));
    ObjectNode kinds = words.putObject("kinds");
    for (PairKind kind : PairKind.values()) {
      kinds.put(kind.label(), Verdict.meaning(kind));
    }
    ArrayNode findings = words.putArray("findings");
    report.findings().forEach(finding -> findings.add(finding(finding, report, sources)));
    if (!report.findings().isEmpty()) {
      json.set("timeline", timelines(report, timelines));
    }
    return json;
  }

  private static ObjectNode finding(Finding finding, Report report, Sources sources) {
    Site site = Sites.editable(FindingText.mainSite(finding));
    Verdict verdict = Verdict.of(finding);
    ObjectNode json =
        Json.object()
            .put("method", Sites.shortMethod(site))
            .put("place", Sites.fileAndLine(site))
            .put("verdict", Json.label(verdict))
            .put("verdictLabel", verdict.label())
            .put("remedies", FindingText.remedies(finding.advice()))
            .put("unconfirmed", FindingText.isUnconfirmed(finding.advice()));
    ArrayNode facts = json.putArray("facts");
    for (Fact fact : new FindingText(finding, report.run(), LIST_LIMIT).facts()) {
      facts
          .addObject()
          .put("topic", Json.label(fact.topic()))
          .put("label", fact.label())
          .put("text", fact.text());
    }
    List<Excerpt> excerpts =
        finding.sites().stream()
            .map(LockSite::site)
            .map(Sites::editable)
            .distinct()
            .flatMap(place -> excerpt(place, sources).stream())
            .limit(MOST_EXCERPTS)
            .toList();
    return json.set("excerpts", tree(excerpts));
  }

  private static Optional<Excerpt> excerpt(Site site, Sources sources) {
    if (site.line() <= 0) {
      return Optional.empty();
    }
    int end = Math.max(site.line(), site.endLine());
    int first = Math.max(1, site.line() - CONTEXT_LINES);
    int last = Math.min(end + CONTEXT_LINES, first + LONGEST_EXCERPT);
    return sources
        .find(site)
        .map(
            file ->
                new Excerpt(
                    file.path(),
                    first,
                    site.line(),
                    end,
                    file.lines().subList(first - 1, Math.min(last, file.lines().size()))));
  }

  private static ObjectNode timelines(Report report, Timelines timelines) throws IOException {
    List<Integer> ranks =
        report.findings().stream()
            .filter(
                finding ->
                    finding.remedy() != Remedy.NONE && (!finding.minor() || finding.rank() == 1))
            .limit(MOST_FIXED_TIMELINES)
            .map(Finding::rank)
            .toList();
    ObjectNode json = Json.object();
    ObjectNode fixed = json.putObject("fixed");
    for (int rank : ranks.isEmpty() ? List.of(0) : ranks) {
      Timeline timeline = timelines.withFix(rank);
      if (!json.has("recorded")) {
        json.set(
            "recorded",
            LanePacker.pack(timeline.recorded(), timeline.recordedNanos(), timeline.sites()));
        json.set("threads", tree(timeline.recorded().stream().map(Timeline.Lane::name).toList()));
        json.set("timed", tree(timeline.timed()));
        json.put("truncated", timeline.truncated());
      }
      if (!timeline.fixed().isEmpty()) {
        fixed.set(
            String.valueOf(rank),
            LanePacker.pack(timeline.fixed(), timeline.fixedNanos(), timeline.sites()));
      }
    }
    return json;
  }
}
