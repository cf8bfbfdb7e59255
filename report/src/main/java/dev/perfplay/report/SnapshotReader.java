package dev.perfplay.report;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.perfplay.analysis.Estimate;
import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.Remedy;
import dev.perfplay.analysis.compare.Snapshot;
import dev.perfplay.report.internal.Json;
import dev.perfplay.trace.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Reads back the part of a JSON report that a comparison needs. */
final class SnapshotReader {
  private SnapshotReader() {}

  static Snapshot read(Path file) throws IOException {
    try {
      JsonNode json = Json.MAPPER.readTree(Files.readAllBytes(file));
      if (number(json, "schema") != JsonReport.SCHEMA) {
        throw new IOException(
            file
                + " has schema "
                + json.get("schema")
                + ", and this PerfPlay reads schema "
                + JsonReport.SCHEMA);
      }
      JsonNode run = field(json, "run");
      return new Snapshot(
          (long) number(run, "wallNanos"),
          json.path("runs").size(),
          field(run, "complete").asBoolean() && !run.path("attached").asBoolean(),
          speedup(field(json, "prediction")),
          field(json, "findings").valueStream().map(SnapshotReader::lock).toList());
    } catch (JsonProcessingException e) {
      throw new IOException(
          file + " is not a PerfPlay report: its JSON is damaged or cut short", e);
    } catch (IllegalArgumentException e) {
      throw new IOException(file + " is not a PerfPlay report: " + e.getMessage(), e);
    }
  }

  private static Snapshot.Lock lock(JsonNode json) {
    return new Snapshot.Lock(
        (int) number(json, "rank"),
        json.path("lock").asText(),
        field(json, "sites").valueStream().map(SnapshotReader::site).toList(),
        constant(PairKind.values(), json, "kind"),
        constant(Remedy.values(), json, "remedy"),
        (long) number(json, "waitNanos"),
        json.path("waitShare").asDouble(),
        speedup(json),
        json.path("minor").asBoolean());
  }

  private static Site site(JsonNode json) {
    Site site =
        Site.of(
            field(json, "method").asText(), json.path("file").asText(), json.path("line").asInt());
    return json.has("via")
        ? site.withVia(
            Site.of(
                json.path("via").asText(),
                json.path("viaFile").asText(),
                json.path("viaLine").asInt()))
        : site;
  }

  private static Estimate speedup(JsonNode json) {
    return new Estimate(number(json, "speedup"), number(json, "low"), number(json, "high"));
  }

  private static <E extends Enum<E>> E constant(E[] constants, JsonNode json, String name) {
    String label = field(json, name).asText();
    return Arrays.stream(constants)
        .filter(constant -> Json.label(constant).equals(label))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("\"" + name + "\" has an unknown value"));
  }

  private static double number(JsonNode json, String name) {
    if (!field(json, name).isNumber()) {
      throw new IllegalArgumentException("\"" + name + "\" is not a number");
    }
    return json.path(name).asDouble();
  }

  private static JsonNode field(JsonNode json, String name) {
    if (!json.hasNonNull(name)) {
      throw new IllegalArgumentException("\"" + name + "\" is missing");
    }
    return json.path(name);
  }
}
