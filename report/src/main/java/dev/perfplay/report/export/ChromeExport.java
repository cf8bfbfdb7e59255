package dev.perfplay.report.export;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.perfplay.analysis.Remedy;
import dev.perfplay.analysis.Report;
import dev.perfplay.analysis.Timeline;
import dev.perfplay.report.Timelines;
import dev.perfplay.report.internal.Json;
import dev.perfplay.report.internal.PlainText;
import dev.perfplay.report.internal.Sites;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.List;

/** Chrome's trace events: one process for the recorded run, and one for the run after a fix. */
final class ChromeExport {
  private final JsonGenerator json;
  private final List<String> sites;

  private ChromeExport(JsonGenerator json, Timeline timeline) {
    this.json = json;
    this.sites = timeline.sites().stream().map(Sites::describe).map(PlainText::of).toList();
  }

  static void write(Report report, Timelines timelines, OutputStream out) throws IOException {
    boolean fixable =
        !report.findings().isEmpty() && report.findings().get(0).remedy() != Remedy.NONE;
    Timeline timeline = timelines.withFix(fixable ? 1 : 0);
    try (JsonGenerator json = Json.MAPPER.createGenerator(out)) {
      ChromeExport export = new ChromeExport(json, timeline);
      json.writeStartObject();
      json.writeArrayFieldStart("traceEvents");
      export.process(1, "As recorded", timeline.recorded());
      export.timedStretches(timeline);
      if (!timeline.fixed().isEmpty()) {
        export.process(2, "After the fix of finding 1", timeline.fixed());
      }
      json.writeEndArray();
      json.writeStringField("displayTimeUnit", "ns");
      json.writeObjectFieldStart("otherData");
      json.writeBooleanField("truncated", timeline.truncated());
    }
  }

  private void process(int pid, String name, List<Timeline.Lane> lanes) throws IOException {
    name("process_name", pid, 0, name);
    for (Timeline.Lane lane : lanes) {
      name("thread_name", pid, lane.thread(), PlainText.of(lane.name()));
      for (int span = 0; span < lane.size(); span++) {
        String state = Json.label(lane.state(span));
        begin(
            "X",
            state.replace('-', ' ') + ": " + sites.get(lane.site(span)),
            state,
            pid,
            lane.thread());
        times(lane.start(span), lane.end(span));
        json.writeObjectFieldStart("args");
        if (lane.rank(span) > 0) {
          json.writeNumberField("finding", lane.rank(span));
        }
        json.writeEndObject();
        json.writeEndObject();
      }
    }
  }

  /** Without these, the gaps between windows would look like times free of locking. */
  private void timedStretches(Timeline timeline) throws IOException {
    name("thread_name", 1, 0, "PerfPlay: timed stretches");
    for (Timeline.Stretch stretch : timeline.timed()) {
      begin("X", "timed", "recorder", 1, 0);
      times(stretch.fromNanos(), stretch.toNanos());
      json.writeEndObject();
    }
  }

  private void name(String what, int pid, int tid, String name) throws IOException {
    begin("M", what, "__metadata", pid, tid);
    json.writeNumberField("ts", 0);
    json.writeObjectFieldStart("args");
    json.writeStringField("name", name);
    json.writeEndObject();
    json.writeEndObject();
  }

  private void begin(String phase, String name, String category, int pid, int tid)
      throws IOException {
    json.writeStartObject();
    json.writeStringField("ph", phase);
    json.writeStringField("name", name);
    json.writeStringField("cat", category);
    json.writeNumberField("pid", pid);
    json.writeNumberField("tid", tid);
  }

  /** The format counts in microseconds. */
  private void times(long fromNanos, long toNanos) throws IOException {
    json.writeNumberField("ts", BigDecimal.valueOf(fromNanos, 3));
    json.writeNumberField("dur", BigDecimal.valueOf(toNanos - fromNanos, 3));
  }
}
