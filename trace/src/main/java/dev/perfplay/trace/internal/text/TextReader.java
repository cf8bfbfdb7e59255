package dev.perfplay.trace.internal.text;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.internal.BadTrace;
import java.io.IOException;
import java.io.InputStream;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** One reading of a text trace. */
public final class TextReader {
  private static final String FIRST_LINE = Syntax.HEADER + " " + Syntax.VERSION;

  private final Symbols symbols;
  private final Consumer<Event> sink;
  private final EventParser parser;
  private final Map<String, String> properties = new HashMap<>();
  private final BitSet started = new BitSet();
  private final BitSet ended = new BitSet();
  private long now;

  private TextReader(Symbols symbols, Consumer<Event> sink) {
    this.symbols = symbols;
    this.sink = sink;
    this.parser = new EventParser(symbols);
  }

  /** The stream must support marks. */
  public static void checkHeader(InputStream in) throws IOException {
    afterHeader(in);
  }

  /** The stream must support marks. */
  public static TraceInfo read(InputStream in, Symbols symbols, Consumer<Event> sink)
      throws IOException {
    return new TextReader(symbols, sink).read(afterHeader(in));
  }

  private static Lines afterHeader(InputStream in) throws IOException {
    Lines lines = new Lines(in);
    List<String> words;
    try {
      do {
        words = lines.next();
      } while (words != null && words.get(0).startsWith("#"));
    } catch (BadTrace e) {
      throw new BadTrace("not a PerfPlay trace (" + e.getMessage() + ")");
    }
    if (words == null) {
      throw new BadTrace("the file is empty but for blank lines and comments");
    }
    if (words.size() != 2 || !words.get(0).equals(Syntax.HEADER) || !isVersion(words.get(1))) {
      throw lines.fault("not a PerfPlay trace; a text trace starts with `" + FIRST_LINE + "`");
    }
    if (Integer.parseInt(words.get(1)) > Syntax.VERSION) {
      throw BadTrace.newerFormat(words.get(1), Syntax.VERSION);
    }
    return lines;
  }

  private static boolean isVersion(String word) {
    return word.matches("[1-9][0-9]{0,8}");
  }

  private TraceInfo read(Lines lines) throws IOException {
    for (List<String> words = lines.next(); words != null; words = lines.next()) {
      if (words.get(0).equals(Syntax.PROPERTY) && words.size() > 2) {
        properties.put(words.get(1), String.join(" ", words.subList(2, words.size())));
      } else if (!words.get(0).startsWith("#")) {
        try {
          take(parser.parse(words), words.get(1));
        } catch (BadTrace e) {
          throw lines.fault(String.valueOf(e.getMessage()));
        }
      }
    }
    boolean complete = !"false".equals(properties.remove(Syntax.COMPLETE));
    properties.put(TraceInfo.RECORDER, "text");
    return new TraceInfo(Map.copyOf(properties), List.of(), complete);
  }

  private void take(Event event, String thread) throws BadTrace {
    if (event.time < now) {
      throw new BadTrace("the time goes back from " + now + " to " + event.time);
    }
    if (ended.get(event.thread)) {
      throw new BadTrace("thread " + Words.quote(thread) + " has already ended");
    }
    if (event.type == EventType.START) {
      if (started.get(event.thread)) {
        throw new BadTrace("thread " + Words.quote(thread) + " has already started");
      }
    } else if (event.thread != Event.RECORDER && !started.get(event.thread)) {
      long time = Math.max(now, event.time - event.waited);
      Event start = new Event().reset(EventType.START, time, event.thread);
      start.name = symbols.nameId(thread);
      sink.accept(start);
    }
    started.set(event.thread);
    if (event.type == EventType.END) {
      ended.set(event.thread);
    }
    now = event.time;
    sink.accept(event);
  }
}
