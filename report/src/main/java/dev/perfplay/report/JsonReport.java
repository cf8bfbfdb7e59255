package dev.perfplay.report;

import static dev.perfplay.report.internal.Json.tree;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.perfplay.analysis.Advice;
import dev.perfplay.analysis.Estimate;
import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.LockSite;
import dev.perfplay.analysis.NothingToReport;
import dev.perfplay.analysis.Report;
import dev.perfplay.analysis.RunResult;
import dev.perfplay.analysis.compare.Snapshot;
import dev.perfplay.report.internal.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** The report as JSON, which scripts depend on: names may be added, and none may change. */
public final class JsonReport {
  static final int SCHEMA = 1;

  private JsonReport() {}

  /** Writes the report, and leaves the stream open. */
  public static void write(Report report, OutputStream out) throws IOException {
    Json.write(toTree(report), out);
  }

  /** The JSON Schema of what {@link #write} writes. */
  public static String schema() throws IOException {
    return Resources.text("report.schema.json");
  }

  /** Whether the file begins as a saved report does, and no trace. */
  public static boolean isJson(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(64), StandardCharsets.ISO_8859_1).strip().startsWith("{");
    }
  }

  /** Reads a saved report, for a comparison. */
  public static Snapshot readSnapshot(Path file) throws IOException {
    return SnapshotReader.read(file);
  }

  static ObjectNode toTree(Report report) {
    ObjectNode json = Json.object().put("schema", SCHEMA);
    json.set("run", tree(report.run()));
    json.set("pairs", tree(report.pairs()));
    json.set("replay", tree(report.replay()));
    json.set("groups", tree(report.groups()));
    json.set("prediction", speedup(report.prediction()));
    ArrayNode findings = json.putArray("findings");
    report.findings().forEach(finding -> findings.add(finding(finding)));
    json.set("time", tree(report.time()));
    json.set("otherWaits", tree(report.otherWaits()));
    json.set("deadlocks", tree(report.deadlocks()));
    ArrayNode runs = json.putArray("runs");
    for (RunResult run : report.runs()) {
      runs.add(((ObjectNode) tree(run)).<ObjectNode>set("prediction", speedup(run.prediction())));
    }
    json.set("warnings", tree(report.warnings()));
    NothingToReport nothing = report.nothingToReport();
    if (nothing != null) {
      json.putObject("nothingToReport")
          .put("reason", Json.label(nothing))
          .put("explanation", nothing.explanation());
    }
    return json;
  }

  static ObjectNode speedup(Estimate estimate) {
    return Json.object()
        .put("speedup", estimate.value())
        .put("low", estimate.low())
        .put("high", estimate.high());
  }

  private static ObjectNode finding(Finding finding) {
    ObjectNode json = Json.object().put("rank", finding.rank()).put("kind", finding.kind().label());
    json.setAll(advice(finding.advice()));
    json.put("ceiling", finding.ceiling().value())
        .put("ceilingLow", finding.ceiling().low())
        .put("ceilingHigh", finding.ceiling().high())
        .put("throughputCeiling", finding.throughputCeiling().value())
        .put("throughputCeilingLow", finding.throughputCeiling().low())
        .put("throughputCeilingHigh", finding.throughputCeiling().high())
        .put("waitNanos", finding.waitNanos())
        .put("waitP99Nanos", finding.waits().p99Nanos())
        .put("waitShare", finding.waitShare())
        .put("minor", finding.minor())
        .put("lock", finding.lock())
        .put("lockObjects", finding.lockObjects())
        .put("threads", finding.threads());
    json.set("sites", tree(finding.sites().stream().map(LockSite::site).toList()));
    json.set("conflicts", tree(finding.conflicts().stream().map(Finding.Conflict::name).toList()));
    json.set("pairs", tree(finding.pairs()));
    json.set("waiting", tree(finding.waiting()));
    json.set("waits", tree(finding.waits()));
    json.set("holds", tree(finding.holds()));
    json.set(
        "alternatives", tree(finding.alternatives().stream().map(JsonReport::advice).toList()));
    json.set("siteDetails", tree(finding.sites()));
    json.set("conflictDetails", tree(finding.conflicts()));
    json.set("writers", tree(finding.writers()));
    json.set("coverage", tree(finding.coverage()));
    json.set("blame", tree(finding.blame()));
    json.set("polling", tree(finding.polling()));
    json.set("stretchedTimeouts", tree(finding.stretchedTimeouts()));
    ArrayNode cores = json.putArray("gainByCores");
    for (Finding.CoreGain gain : finding.gainByCores()) {
      cores
          .addObject()
          .put("cores", gain.cores())
          .put("extrapolated", gain.extrapolated())
          .setAll(gains(gain.speedup(), gain.throughput()));
    }
    ArrayNode runs = json.putArray("runs");
    for (Finding.InRun run : finding.runs()) {
      ObjectNode row = runs.addObject().put("label", run.label()).put("waitNanos", run.waitNanos());
      row.set("pairs", tree(run.pairs()));
      row.setAll(gains(run.speedup(), run.throughput()));
    }
    return json;
  }

  private static ObjectNode advice(Advice advice) {
    ObjectNode json = Json.object().put("remedy", advice.remedy().label()).put("fix", advice.fix());
    json.setAll(gains(advice.speedup(), advice.throughput()));
    json.put("upperBound", advice.upperBound());
    json.set("together", tree(advice.together()));
    json.set("evidence", tree(advice.evidence()));
    json.set("unconfirmed", tree(advice.unconfirmed()));
    json.set("races", tree(advice.races()));
    return json;
  }

  private static ObjectNode gains(Estimate speedup, Estimate throughput) {
    return speedup(speedup)
        .put("throughput", throughput.value())
        .put("throughputLow", throughput.low())
        .put("throughputHigh", throughput.high());
  }
}
