package dev.perfplay.analysis;

import dev.perfplay.analysis.internal.section.History;
import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.analysis.internal.section.SectionListener;
import dev.perfplay.analysis.internal.section.SectionTracker;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.Trace;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * The order that must stay when a trace's unnecessary lock order is dropped. It hands out each
 * {@link Section} as it ends, with its sources. A section whose accesses were not recorded follows
 * all before it on its lock, and all after it follow it.
 */
public final class CausalGraph implements Consumer<Event> {
  private final Consumer<Section> sink;
  private final SectionTracker tracker = new SectionTracker(new Edges());
  private final History history = new History();
  private final IdentityHashMap<Hold, Opening> openings = new IdentityHashMap<>();
  private final Long2ObjectOpenHashMap<List<Visitor>> visitors = new Long2ObjectOpenHashMap<>();
  private long events;
  private long sections;
  private long scopes;
  private long lastTime;

  public CausalGraph(Consumer<Section> sink) {
    this.sink = sink;
  }

  /** Reads the trace once, and hands out all its sections. */
  public static void stream(Trace trace, Consumer<Section> sink) throws IOException {
    CausalGraph graph = new CausalGraph(sink);
    trace.read(graph);
    graph.finish();
  }

  @Override
  public void accept(Event event) {
    tracker.accept(event);
    lastTime = event.time;
    events++;
  }

  /** Hands out the sections that are still open, as unknown. */
  public void finish() {
    tracker.finish(lastTime);
  }

  private record Opening(long id, long event) {}

  /** One thread's use of one side of one lock. Stamps are section ids plus one. */
  private static final class Visitor {
    final int thread;
    final boolean shared;
    final long scope;
    long latest;
    long latestUnknown;

    Visitor(int thread, boolean shared, long scope) {
      this.thread = thread;
      this.shared = shared;
      this.scope = scope;
    }
  }

  private final class Edges implements SectionListener {
    @Override
    public void opened(Hold hold) {
      openings.put(hold, new Opening(sections++, events));
    }

    @Override
    public void closed(Hold hold) {
      Opening opening = Objects.requireNonNull(openings.remove(hold));
      List<Visitor> others = visitors.computeIfAbsent(hold.lock.id, unused -> new ArrayList<>(2));
      List<Long> sources = sourcesOf(hold, others);
      Visitor own = visitorFor(hold, others);
      own.latest = opening.id + 1;
      if (hold.isKnown()) {
        history.add(own.scope, hold.footprint, own.latest);
      } else {
        own.latestUnknown = own.latest;
      }
      sink.accept(
          new Section(
              opening.id,
              hold.thread,
              hold.lock.id,
              hold.site,
              hold.shared,
              opening.event,
              events,
              hold.acquired,
              hold.released,
              !hold.isKnown(),
              sources));
    }

    private List<Long> sourcesOf(Hold hold, List<Visitor> others) {
      Map<Integer, Long> byThread = new HashMap<>();
      for (Visitor other : others) {
        if (other.thread != hold.thread && !(other.shared && hold.shared)) {
          long stamp =
              hold.isKnown()
                  ? Math.max(
                      other.latestUnknown, history.latestConflict(other.scope, hold.footprint))
                  : other.latest;
          if (stamp > 0) {
            byThread.merge(other.thread, stamp - 1, Math::max);
          }
        }
      }
      return byThread.values().stream().sorted().toList();
    }

    private Visitor visitorFor(Hold hold, List<Visitor> all) {
      for (Visitor visitor : all) {
        if (visitor.thread == hold.thread && visitor.shared == hold.shared) {
          return visitor;
        }
      }
      Visitor visitor = new Visitor(hold.thread, hold.shared, ++scopes);
      all.add(visitor);
      return visitor;
    }
  }
}
