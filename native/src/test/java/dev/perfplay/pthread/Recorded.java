package dev.perfplay.pthread;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.Traces;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A run of a test program, and the trace of its busiest process. */
record Recorded(Programs.Exit exit, Path file, Trace trace, TraceInfo info, List<Event> events) {
  static final NativeOptions COMPLETE = new NativeOptions(true, 1L << 30, true, "");

  static Recorded of(NativeOptions options, Path program, String... arguments) throws IOException {
    String[] command =
        Stream.concat(Stream.of(program.toString()), Stream.of(arguments)).toArray(String[]::new);
    Path file =
        Programs.FOLDER.resolve(program.getFileName() + String.join("-", arguments) + ".pptrace");
    Files.deleteIfExists(file);
    try (NativeRecording recording = NativeRecording.prepare(options)) {
      Programs.Exit exit = Programs.run(recording::addTo, command);
      recording.processes().get(0).writeTrace(file);
      Trace trace = Traces.open(file);
      List<Event> events = new ArrayList<>();
      TraceInfo info = trace.read(event -> events.add(event.copy()));
      return new Recorded(exit, file, trace, info, events);
    }
  }

  /** A scenario of events.c, recorded completely. */
  static Recorded scenario(String name) throws IOException {
    return of(COMPLETE, Programs.test("events.c", "-O2", "-g"), name);
  }

  List<Event> all(EventType... types) {
    return events.stream().filter(event -> List.of(types).contains(event.type)).toList();
  }

  List<Event> accesses() {
    return events.stream().filter(event -> event.type.isAccess()).toList();
  }

  /** Each event's type, followed by its name if it has one. */
  List<String> describe(List<Event> some) {
    return some.stream().map(event -> (event.type + " " + name(event)).strip()).toList();
  }

  String name(Event event) {
    return trace.symbols().name(event.name);
  }

  Site site(Event event) {
    return trace.symbols().site(event.site);
  }
}
