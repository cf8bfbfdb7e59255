package dev.perfplay.analysis.race;

import dev.perfplay.analysis.Section;
import dev.perfplay.analysis.SectionWalk;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.WindowKind;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;

/** A first look at the trace: which locations could race at all, and what the trace lacks. */
final class Survey implements SectionWalk.Visitor {
  private static final int WRITTEN = 1;
  private static final int SHARED = 2;
  private static final int THREAD_SHIFT = 2;

  private final Symbols symbols;

  private final Long2IntOpenHashMap uses = new Long2IntOpenHashMap();

  private final Int2IntOpenHashMap depth = new Int2IntOpenHashMap();
  private final Int2IntOpenHashMap threadNames = new Int2IntOpenHashMap();
  private boolean completeWindow = true;
  private boolean sampled;
  private long accesses;
  private long outside;
  private long unknownSections;

  Survey(Symbols symbols) {
    this.symbols = symbols;
  }

  @Override
  public void opened(Section section, Event acquire) {
    depth.addTo(section.thread(), 1);
    if (section.unknown() && completeWindow) {
      unknownSections++;
    }
  }

  @Override
  public void closed(Section section) {
    depth.addTo(section.thread(), -1);
  }

  @Override
  public void other(Event event) {
    if (event.type == EventType.START) {
      threadNames.put(event.thread, event.name);
    } else if (event.type == EventType.WINDOW) {
      completeWindow = event.window == WindowKind.COMPLETE;
      sampled |= !completeWindow;
    } else if (event.type.isAccess() && completeWindow) {
      note(event);
    }
  }

  private void note(Event access) {
    accesses++;
    if (depth.get(access.thread) == 0) {
      outside++;
    }
    long key = key(access);
    int use = uses.getOrDefault(key, access.thread << THREAD_SHIFT);
    use |= use >>> THREAD_SHIFT == access.thread ? 0 : SHARED;
    uses.put(key, access.type == EventType.READ ? use : use | WRITTEN);
  }

  /** Whether the location is written, and used by two threads. */
  boolean couldRace(Event access) {
    return (uses.get(key(access)) & (WRITTEN | SHARED)) == (WRITTEN | SHARED);
  }

  long accesses() {
    return accesses;
  }

  String threadName(int thread) {
    String name = symbols.name(threadNames.get(thread));
    return name.isEmpty() ? "thread " + thread : name;
  }

  List<String> unchecked(TraceInfo info) {
    List<String> gaps = new ArrayList<>();
    if (sampled) {
      gaps.add("The run was recorded in windows, which leave out accesses and order.");
    }
    if (outside == 0 && !info.flag(TraceInfo.ALL_ACCESSES)) {
      gaps.add(
          "The trace has no accesses outside sections, where most races are, and no order from"
              + " volatile or atomic accesses. For a JVM, record with --complete --all-accesses.");
    }
    if (unknownSections > 0) {
      gaps.add(
          "Sections with accesses that were not recorded: "
              + unknownSections
              + ". They keep their order.");
    }
    if (!info.complete()) {
      gaps.add("The trace was cut short, so the end of the run is missing.");
    }
    return gaps;
  }

  /** A 64-bit hash of the location. */
  static long key(Event access) {
    return HashCommon.murmurHash3(access.target) + access.slot;
  }
}
