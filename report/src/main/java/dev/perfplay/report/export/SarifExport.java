package dev.perfplay.report.export;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.Remedy;
import dev.perfplay.analysis.Report;
import dev.perfplay.report.Sources;
import dev.perfplay.report.internal.FindingText;
import dev.perfplay.report.internal.Json;
import dev.perfplay.report.internal.PlainText;
import dev.perfplay.report.internal.Sites;
import dev.perfplay.report.internal.Verdict;
import dev.perfplay.trace.Site;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;

/** SARIF 2.1.0: a rule for each kind, and a result for each finding at its lock's line. */
final class SarifExport {
  private static final int LIST_LIMIT = 5;
  private static final int MOST_RELATED = 20;

  private SarifExport() {}

  static void write(Report report, Sources sources, OutputStream out) throws IOException {
    ObjectNode log =
        Json.object()
            .put("$schema", "https://json.schemastore.org/sarif-2.1.0.json")
            .put("version", "2.1.0");
    ObjectNode run = log.putArray("runs").addObject();
    ArrayNode rules =
        run.putObject("tool").putObject("driver").put("name", "PerfPlay").putArray("rules");
    for (PairKind kind : PairKind.values()) {
      rules.add(rule(kind));
    }
    ArrayNode results = run.putArray("results");
    for (Finding finding : report.findings()) {
      // A negligible lock comes and goes from run to run, and so would its alert.
      if (!finding.minor()) {
        results.add(result(finding, report, sources));
      }
    }
    Json.write(log, out);
  }

  private static ObjectNode rule(PairKind kind) {
    ObjectNode rule = Json.object().put("id", kind.label());
    rule.putObject("shortDescription").put("text", "Lock contention: " + kind.label());
    rule.putObject("fullDescription")
        .put("text", "Threads waited for this lock, and " + Verdict.meaning(kind) + ".");
    rule.putObject("help")
        .put(
            "text",
            "The result gives the fix and its gain. Check it with perfplay verify before you edit.");
    rule.putObject("properties").putArray("tags").add("performance").add("concurrency");
    return rule;
  }

  private static ObjectNode result(Finding finding, Report report, Sources sources) {
    FindingText text = new FindingText(finding, report.run(), LIST_LIMIT);
    ObjectNode result =
        Json.object()
            .put("ruleId", finding.kind().label())
            .put("level", finding.remedy() == Remedy.NONE ? "note" : "warning");
    String facts =
        text.facts().stream()
            .map(fact -> plain(fact.label().replace("?", "") + ": " + fact.text()))
            .collect(Collectors.joining("\n"));
    result
        .putObject("message")
        .put(
            "text",
            "Lock with " + Verdict.of(finding).label() + ": " + text.brief() + ".\n" + facts);
    List<Site> sites =
        finding.sites().stream().map(site -> Sites.editable(site.site())).distinct().toList();
    result
        .putArray("locations")
        .add(location(Sites.editable(FindingText.mainSite(finding)), sources));
    ArrayNode related = result.putArray("relatedLocations");
    for (Site site : sites.stream().skip(1).limit(MOST_RELATED).toList()) {
      ObjectNode location = location(site, sources).put("id", related.size() + 1);
      location.putObject("message").put("text", "The same lock is taken here.");
      related.add(location);
    }
    // Lines stay out of the fingerprint, so that an alert survives edits above it.
    String identity =
        finding.lock() + sites.stream().map(Site::method).sorted().distinct().toList();
    result
        .putObject("partialFingerprints")
        .put(
            "lockMethods/v1",
            UUID.nameUUIDFromBytes(identity.getBytes(StandardCharsets.UTF_8)).toString());
    result
        .putObject("properties")
        .put("remedy", finding.remedy().label())
        .put("speedup", finding.speedup().value())
        .put("low", finding.speedup().low())
        .put("high", finding.speedup().high())
        .put("waitNanos", finding.waitNanos());
    return result;
  }

  private static ObjectNode location(Site site, Sources sources) {
    ObjectNode location = Json.object();
    if (!site.file().isEmpty()) {
      String path =
          sources
              .find(site)
              .map(Sources.SourceFile::path)
              .orElse(Sites.packageFolder(site) + site.file());
      ObjectNode physical = location.putObject("physicalLocation");
      physical.putObject("artifactLocation").put("uri", uri(path));
      if (site.line() > 0) {
        physical
            .putObject("region")
            .put("startLine", site.line())
            .put("endLine", Math.max(site.line(), site.endLine()));
      }
    }
    location
        .putArray("logicalLocations")
        .addObject()
        .put("fullyQualifiedName", PlainText.of(Sites.fullMethod(site)))
        .put("kind", "function");
    return location;
  }

  private static String uri(String path) {
    String encoded =
        URLEncoder.encode(path, StandardCharsets.UTF_8).replace("+", "%20").replace("%2F", "/");
    return path.startsWith("/") ? "file://" + encoded : encoded;
  }

  /** In a SARIF message, square brackets make a link and braces a placeholder. */
  private static String plain(String text) {
    return PlainText.of(text).replaceAll("[\\[\\]]", "\\\\$0").replaceAll("[{}]", "$0$0");
  }
}
