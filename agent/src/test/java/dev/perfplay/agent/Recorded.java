package dev.perfplay.agent;

import dev.perfplay.agent.probe.access.Unknowns;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.Traces;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** What a test program printed, and its trace. */
final class Recorded {
  /** One section: its acquire, and what its thread did until the release. */
  record Section(Event acquire, List<Event> inside) {}

  private final Path folder;
  private final List<Event> events = new ArrayList<>();
  private Symbols symbols;
  private TraceInfo info;

  Recorded(Path folder) {
    this.folder = folder;
  }

  String output() throws IOException {
    return Files.readString(folder.resolve("output"));
  }

  Path file() {
    return folder.resolve("run.pptrace");
  }

  TraceInfo info() {
    if (info == null) {
      try {
        Trace trace = Traces.open(file());
        info = trace.read(event -> events.add(event.copy()));
        symbols = trace.symbols();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return info;
  }

  List<Event> events(EventType type) {
    info();
    return events.stream().filter(event -> event.type == type).toList();
  }

  String name(Event event) {
    return symbols.name(event.name);
  }

  Site site(Event event) {
    return symbols.site(event.site);
  }

  /** The method of the event's site, or of its caller if that is in the JDK, without its class. */
  String method(Event event) {
    Site site = site(event);
    String method = (site.via() == null ? site : site.via()).method();
    return method.substring(method.indexOf('#') + 1);
  }

  List<Event> events(EventType type, String method) {
    return events(type).stream().filter(event -> method(event).equals(method)).toList();
  }

  /** The sections that the method opened and that ended. */
  List<Section> sections(String method) {
    info();
    List<Section> ended = new ArrayList<>();
    Map<Integer, Section> open = new HashMap<>();
    for (Event event : events) {
      Section section = open.get(event.thread);
      if (section == null
          && event.type.isAcquire()
          && !loadsClass(event)
          && method(event).equals(method)) {
        open.put(event.thread, new Section(event, new ArrayList<>()));
      } else if (section != null
          && event.type == EventType.RELEASE
          && event.target == section.acquire.target) {
        ended.add(open.remove(event.thread));
      } else if (section != null) {
        section.inside.add(event);
      }
    }
    return ended;
  }

  /** Those of them whose accesses were all seen. */
  List<Section> wholeSections(String method) {
    return sections(method).stream()
        .filter(section -> section.acquire.has(Event.TRACED))
        .filter(section -> section.inside.stream().noneMatch(e -> e.type == EventType.UNKNOWN))
        .toList();
  }

  /** Why dry runs left sections to probes, and where. */
  List<String> dryRunStops() {
    return events(EventType.UNKNOWN).stream()
        .filter(unknown -> name(unknown).startsWith(Unknowns.BEYOND_DRY_RUN))
        .map(unknown -> name(unknown) + " in " + site(unknown))
        .distinct()
        .toList();
  }

  /** Any method may be the first to need a class, and so take the loader's lock or its map's. */
  private boolean loadsClass(Event acquire) {
    return Stream.concat(Stream.of(site(acquire)), symbols.stack(acquire.stack).stream())
        .anyMatch(frame -> frame.method().contains("ClassLoader#"));
  }

  /** A section's accesses, each as its type and the last part of its name. */
  Set<String> accesses(Section section) {
    Set<String> accesses = new TreeSet<>();
    for (Event event : section.inside) {
      if (event.type.isAccess()) {
        accesses.add(event.type + " " + name(event).substring(name(event).lastIndexOf('.') + 1));
      } else if (event.type == EventType.UNKNOWN) {
        accesses.add("UNKNOWN " + name(event));
      }
    }
    return accesses;
  }
}
