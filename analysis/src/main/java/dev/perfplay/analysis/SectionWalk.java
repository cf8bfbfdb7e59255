package dev.perfplay.analysis;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.TraceInfo;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/**
 * Reads a trace with its sections known beforehand, so that a section's sources are at hand when it
 * opens. It keeps every section in memory.
 */
public final class SectionWalk {
  /** Sees the trace in order, with sections in place of acquires and releases. */
  public interface Visitor {
    void opened(Section section, Event acquire);

    /** Comes once for each section, also where the trace lacks the release. */
    void closed(Section section);

    /** Any event but an acquire or a release. */
    void other(Event event);
  }

  private final Trace trace;
  private final List<Section> byAcquire;
  private final List<Section> byRelease;

  private SectionWalk(Trace trace, List<Section> sections) {
    this.trace = trace;
    byAcquire = sorted(sections, Comparator.comparingLong(Section::acquireEvent));
    byRelease = sorted(sections, Comparator.comparingLong(Section::releaseEvent));
  }

  public static SectionWalk of(Trace trace) throws IOException {
    List<Section> sections = new ArrayList<>();
    CausalGraph.stream(trace, sections::add);
    return new SectionWalk(trace, sections);
  }

  /** The sections in the order of their acquires. */
  public List<Section> sections() {
    return byAcquire;
  }

  /** Reads the trace once more. */
  public TraceInfo visit(Visitor visitor) throws IOException {
    var pass = new Pass(visitor);
    TraceInfo info = trace.read(pass);
    pass.closeUpTo(Long.MAX_VALUE);
    return info;
  }

  private static List<Section> sorted(List<Section> sections, Comparator<Section> order) {
    return sections.stream().sorted(order).toList();
  }

  private final class Pass implements Consumer<Event> {
    private final Visitor visitor;
    private long position;
    private int opened;
    private int closed;

    Pass(Visitor visitor) {
      this.visitor = visitor;
    }

    @Override
    public void accept(Event event) {
      closeUpTo(position);
      if (opened < byAcquire.size() && byAcquire.get(opened).acquireEvent() == position) {
        visitor.opened(byAcquire.get(opened++), event);
      } else if (!event.type.isAcquire() && event.type != EventType.RELEASE) {
        visitor.other(event);
      }
      position++;
    }

    void closeUpTo(long last) {
      while (closed < byRelease.size() && byRelease.get(closed).releaseEvent() <= last) {
        visitor.closed(byRelease.get(closed++));
      }
    }
  }
}
