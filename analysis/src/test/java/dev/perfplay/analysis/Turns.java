package dev.perfplay.analysis;

import dev.perfplay.trace.Trace;
import dev.perfplay.trace.Traces;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;

/** Writes a text trace in which threads take turns on a lock, each waiting for the one before. */
final class Turns {
  private final StringBuilder text = new StringBuilder("perfplay-trace 1\n");
  private final Map<String, Long> lastEvent = new TreeMap<>();
  private long now;
  private long busyUntil;

  Turns(String... threads) {
    for (String thread : threads) {
      line(thread, "start");
    }
  }

  /** Two threads take 40 turns. The body gives the lines of each, from its number. */
  static Turns alternate(String method, IntFunction<String> body) {
    Turns turns = new Turns("a", "b");
    for (int i = 0; i < 40; i++) {
      turns.section(i % 2 == 0 ? "a" : "b", method, body.apply(i));
    }
    return turns;
  }

  /** The lines by which each turn passes a value to the next. */
  static String chain(String field, int turn) {
    return "read %s %d steps=3; write %s %d %d steps=3;"
        .formatted(field, turn, field, turn, turn + 1);
  }

  /** A section on the lock L. Lines are separated by semicolons, and {@code work N} takes time. */
  Turns section(String thread, String method, String body) {
    return section(thread, "L", "demo.Shop#" + method + "@Shop.java:" + method.length(), body);
  }

  Turns section(String thread, String lock, String site, String body) {
    long waited = Math.max(0, now - Math.max(lastEvent.get(thread), busyUntil) - 100);
    line(thread, "acquire " + lock + " " + site + " waited=" + waited);
    for (String step : body.split(";", 0)) {
      if (step.strip().startsWith("work ")) {
        work(Long.parseLong(step.strip().substring(5)));
      } else if (!step.isBlank()) {
        line(thread, step.strip());
      }
    }
    return work(400).line(thread, "release " + lock);
  }

  Turns work(long nanos) {
    now += nanos;
    return this;
  }

  /** All threads work outside the lock. */
  Turns elsewhere(long nanos) {
    busyUntil = now += nanos;
    return this;
  }

  Turns line(String thread, String event) {
    text.append(now).append(' ').append(thread).append(' ').append(event).append('\n');
    if (!thread.equals("-")) {
      lastEvent.put(thread, now);
    }
    return this;
  }

  Turns property(String key, long value) {
    text.append("#property ").append(key).append(' ').append(value).append('\n');
    return this;
  }

  Trace trace() {
    StringBuilder all = new StringBuilder(text);
    lastEvent
        .keySet()
        .forEach(thread -> all.append(now).append(' ').append(thread).append(" end\n"));
    return Traces.parse(all.toString());
  }

  Report report() throws IOException {
    return Analysis.analyze(List.of(trace()), AnalysisOptions.DEFAULT);
  }

  Finding finding() throws IOException {
    return report().findings().get(0);
  }
}
