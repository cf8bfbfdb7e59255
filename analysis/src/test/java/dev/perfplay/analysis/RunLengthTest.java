package dev.perfplay.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.Traces;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RunLengthTest {
  @Test
  void aRemarkOnTheRecordingDoesNotLengthenTheRun() throws IOException {
    List<Event> events =
        List.of(
            new Event().reset(EventType.START, 0, 1),
            new Event().reset(EventType.END, 100, 1),
            new Event().reset(EventType.NEVER_RAN, 500, Event.RECORDER));
    Trace trace = Traces.of(events, new Symbols(), new TraceInfo(Map.of(), List.of(), true));

    Report report = Analysis.analyze(List.of(trace), AnalysisOptions.DEFAULT);

    assertThat(report.run().wallNanos()).isEqualTo(100);
  }
}
