package dev.perfplay.trace.internal.text;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.UpdateOp;
import dev.perfplay.trace.WaitReason;
import dev.perfplay.trace.WindowKind;
import dev.perfplay.trace.internal.Limits;
import dev.perfplay.trace.internal.text.Syntax.Argument;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Writes any trace as text. It reads the trace twice, since a fork names a thread yet to start. */
public final class TextWriter {
  private final Symbols symbols;
  private final Writer out;
  private final Names threads = new Names("thread");
  private final Names locksAndTokens = new Names("sync");
  private final Names locations = new Names("location");
  private final Map<Integer, String> plainNames = new HashMap<>();
  private final Map<Site, String> plainSites = new HashMap<>();
  private final Map<Integer, Long> eventsLeft = new HashMap<>();
  private final BitSet started = new BitSet();
  private final StringBuilder line = new StringBuilder();
  private final Windows windows = new Windows();

  private TextWriter(Symbols symbols, Writer out) {
    this.symbols = symbols;
    this.out = out;
  }

  public static void write(Trace trace, Writer out) throws IOException {
    TextWriter writer = new TextWriter(trace.symbols(), out);
    writer.writeHeader(trace.read(writer::survey));
    try {
      trace.read(writer::write);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    out.flush();
  }

  private void survey(Event event) {
    if (event.type == EventType.START) {
      threads.of(event.thread, 0, symbols.name(event.name));
    }
    if (Syntax.EVENTS.containsKey(event.type)) {
      eventsLeft.merge(event.thread, 1L, Long::sum);
    }
  }

  private void writeHeader(TraceInfo info) throws IOException {
    out.write(Syntax.HEADER + " " + Syntax.VERSION + "\n");
    Map<String, String> properties = new TreeMap<>(info.properties());
    properties.remove(TraceInfo.RECORDER);
    if (!info.complete()) {
      properties.put(Syntax.COMPLETE, "false");
    }
    for (Map.Entry<String, String> property : properties.entrySet()) {
      String value =
          Arrays.stream(property.getValue().split(" +", 0))
              .map(Names::plain)
              .collect(Collectors.joining(" "));
      String text = Syntax.PROPERTY + " " + Names.plain(property.getKey()) + " " + value;
      if (!property.getValue().isBlank()) {
        out.write(text.substring(0, text.offsetByCodePoints(0, shownLength(text))) + "\n");
      }
    }
  }

  private static int shownLength(String text) {
    return Math.min(4000, text.codePointCount(0, text.length()));
  }

  private void write(Event event) {
    windows.accept(event);
    List<Argument> arguments = Syntax.EVENTS.get(event.type);
    if (arguments == null || !fitsItsThread(event)) {
      return;
    }
    line.setLength(0);
    begin(event, event.type);
    String impliedName = event.type == EventType.START ? thread(event.thread) : "";
    for (Argument argument : arguments) {
      String word = word(argument, event);
      line.append(' ').append(word);
      if (impliedName.isEmpty() || argument == Argument.NAME) {
        impliedName = word;
      }
    }
    addExtras(event, impliedName, arguments.contains(Argument.SITE));
    line.append('\n');
    if (event.type.isAcquire() && !windows.recordsAccesses(event)) {
      begin(event, EventType.UNKNOWN);
      line.append('\n');
    }
    try {
      out.append(line);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Text has a start only as a thread's first event, and an end only as its last. */
  private boolean fitsItsThread(Event event) {
    boolean first = !started.get(event.thread);
    started.set(event.thread);
    boolean last = eventsLeft.merge(event.thread, -1L, Long::sum) <= 0;
    return switch (event.type) {
      case START -> first;
      case END -> last;
      case FORK, JOIN -> event.target != event.thread;
      default -> true;
    };
  }

  private void begin(Event event, EventType type) {
    boolean threadless = event.thread == Event.RECORDER && type == EventType.MARK;
    line.append(event.time).append(' ');
    line.append(threadless ? Syntax.NO_THREAD : thread(event.thread));
    line.append(' ').append(Syntax.word(type));
  }

  private String word(Argument argument, Event event) {
    return switch (argument) {
      case CHILD -> thread(event.target);
      case LOCK, TOKEN ->
          locksAndTokens.of(
              event.target, 0, event.type == EventType.CALL ? "" : symbols.name(event.name));
      case LOCATION -> locations.of(event.target, event.slot, symbols.name(event.name));
      case SITE -> site(symbols.site(event.site));
      case VALUE, NEW -> Long.toString(event.value);
      case OLD -> Long.toString(event.previous);
      case OP -> Syntax.word(event.op);
      case OPERAND ->
          event.op == UpdateOp.OR || event.op == UpdateOp.AND
              ? "0x" + Long.toHexString(event.value)
              : Long.toString(event.value);
      case NAME -> name(event.name);
    };
  }

  private void addExtras(Event event, String impliedName, boolean siteGiven) {
    extra("waited", event.waited);
    if (event.name != 0 && !name(event.name).equals(impliedName)) {
      line.append(" name=").append(name(event.name));
    }
    if (event.site != 0) {
      Site site = symbols.site(event.site);
      if (!siteGiven) {
        line.append(" site=").append(site(site));
      }
      extra("end-line", site.endLine() == site.line() ? 0 : site.endLine());
      if (site.platform()) {
        line.append(" platform=true");
      }
      if (site.via() != null) {
        line.append(" via=").append(site(site.via()));
      }
    }
    extra("timeout", siteGiven ? Math.min(event.value, Limits.NANOS) : 0);
    extra("steps", event.steps);
    extra("flags", event.flags);
    if (event.reason != WaitReason.OTHER) {
      line.append(" reason=").append(Syntax.word(event.reason));
    }
  }

  private void extra(String key, long value) {
    if (value > 0) {
      line.append(' ').append(key).append('=').append(value);
    }
  }

  private String thread(long number) {
    return threads.of(number, 0, "");
  }

  private String name(int id) {
    return plainNames.computeIfAbsent(id, unused -> Names.plain(symbols.name(id)));
  }

  private String site(Site site) {
    return plainSites.computeIfAbsent(
        site,
        unused -> {
          String file = site.file().isEmpty() ? "" : Names.plain(site.file()).replace('@', '_');
          return Names.plain(site.method()) + "@" + file + ":" + Math.max(0, site.line());
        });
  }

  /** Knows the window in which a section was requested, which may be before the current one. */
  private static final class Windows {
    private final TreeMap<Long, WindowKind> byStart = new TreeMap<>();

    void accept(Event event) {
      if (event.type == EventType.WINDOW) {
        byStart.put(event.time, event.window);
      }
    }

    boolean recordsAccesses(Event acquire) {
      Map.Entry<Long, WindowKind> window =
          byStart.floorEntry(Math.max(0, acquire.time - acquire.waited));
      WindowKind kind = window == null ? WindowKind.COMPLETE : window.getValue();
      return kind == WindowKind.COMPLETE || kind == WindowKind.ACCESS || acquire.has(Event.TRACED);
    }
  }
}
