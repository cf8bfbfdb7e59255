package dev.perfplay.analysis.internal.survey;

import dev.perfplay.analysis.AnalysisOptions;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.Traces;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the part of a trace that the options ask for. */
final class Span {
  private static final int LISTED_MARKS = 10;

  private final Map<String, LongArrayList> marks = new LinkedHashMap<>();

  private Span() {}

  static Trace of(Trace trace, AnalysisOptions options) throws IOException {
    if (options.from() == null && options.to() == null) {
      return trace;
    }
    Span span = new Span();
    if (options.from() instanceof AnalysisOptions.AtMark
        || options.to() instanceof AnalysisOptions.AtMark) {
      trace.read(event -> span.note(event, trace.symbols()));
    }
    long from = span.timeOf(options.from(), -1, 0);
    long to = span.timeOf(options.to(), options.from() == null ? -1 : from, Long.MAX_VALUE);
    if (from < 0 || to <= from) {
      throw new IOException("the span to analyse is empty: it must end after it begins");
    }
    return Traces.between(trace, from, to);
  }

  private void note(Event event, Symbols symbols) {
    if (event.type == EventType.MARK) {
      marks.computeIfAbsent(symbols.name(event.name), name -> new LongArrayList()).add(event.time);
    }
  }

  private long timeOf(AnalysisOptions.@Nullable Bound bound, long after, long fallback)
      throws IOException {
    if (!(bound instanceof AnalysisOptions.AtMark mark)) {
      return bound instanceof AnalysisOptions.AtTime at ? at.nanos() : fallback;
    }
    String missing = "the trace has no mark '" + mark.name() + "'";
    LongArrayList times = marks.get(mark.name());
    if (times == null) {
      String others = marks.keySet().stream().limit(LISTED_MARKS).collect(Collectors.joining(", "));
      throw new IOException(missing + (marks.isEmpty() ? ", nor any other" : "; it has " + others));
    }
    return times
        .longStream()
        .filter(time -> time > after)
        .findFirst()
        .orElseThrow(() -> new IOException(missing + " after the span begins"));
  }
}
