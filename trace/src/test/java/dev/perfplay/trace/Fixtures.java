package dev.perfplay.trace;

import dev.perfplay.trace.internal.TraceFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;

/** Short ways to make and look at traces. */
public final class Fixtures {
  public static final String TEXT =
      """
      perfplay-trace 1
      0 main start
      10 main fork wörker
      20 wörker start
      100 main acquire L demo.Café#get@Café.java:10 end-line=14
      110 main read size 7
      120 main update bits or 0x1
      400 main release L
      400 wörker acquire-shared L java.util.Hashtable#get@Hashtable.java:20 waited=280 platform=true via=a.B#c@B.java:3
      410 wörker write size 7 8
      420 wörker opaque log
      430 wörker unknown
      500 wörker release L
      510 wörker signal done
      520 main await done waited=100 reason=latch
      600 - mark warm
      700 wörker idle waited=150
      800 wörker end
      810 main join wörker waited=200
      900 main end
      """;

  private Fixtures() {}

  public static Event event(EventType type, long time, int thread) {
    return new Event().reset(type, time, thread);
  }

  public static Trace open(byte[] bytes) throws IOException {
    return TraceFiles.open("test", bytes);
  }

  public static List<Event> events(Trace trace) throws IOException {
    List<Event> events = new ArrayList<>();
    trace.read(event -> events.add(event.copy()));
    return events;
  }

  public static byte[] binary(List<Event> events, Symbols symbols) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (TraceWriter writer = new TraceWriter(bytes, symbols)) {
      for (Event event : events) {
        writer.write(event);
      }
      writer.finish();
    }
    return bytes.toByteArray();
  }

  public static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  public static String text(Trace trace) throws IOException {
    StringWriter out = new StringWriter();
    Traces.writeText(trace, out);
    return out.toString();
  }

  /** Every field of the event, with its symbols spelled out. */
  public static String describe(Event event, Symbols symbols) {
    Site site = symbols.site(event.site);
    return List.of(
            event,
            event.slot,
            symbols.name(event.name),
            site + " " + site.endLine() + " " + site.platform() + " " + site.via(),
            symbols.stack(event.stack),
            event.waited,
            event.value,
            event.previous,
            event.count,
            event.steps,
            event.flags,
            event.op,
            event.reason,
            event.window)
        .toString();
  }
}
