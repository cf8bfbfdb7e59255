package dev.perfplay.analysis.race;

import dev.perfplay.analysis.Section;
import dev.perfplay.trace.Event;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Follows what comes before what, in the recorded run and in the ULCP-free trace at once. */
final class Orders {
  /** One point of the run in both orders. A thread's own step is the same in both. */
  record Clocks(Clock recorded, Clock free) {
    Clocks copy() {
      return new Clocks(recorded.copy(), free.copy());
    }

    void include(@Nullable Clocks other) {
      if (other != null) {
        recorded.include(other.recorded);
        free.include(other.free);
      }
    }

    void tick(int thread) {
      recorded.tick(thread);
      free.tick(thread);
    }
  }

  /** The releases of one lock so far. */
  private record Releases(Clock exclusive, Clock all) {}

  private final Int2ObjectOpenHashMap<Clocks> threads = new Int2ObjectOpenHashMap<>();
  private final Long2ObjectOpenHashMap<Clocks> tokens = new Long2ObjectOpenHashMap<>();
  private final Long2ObjectOpenHashMap<Releases> locks = new Long2ObjectOpenHashMap<>();

  /** The free clock at the end of each source, kept while sections still have to follow it. */
  private final Long2ObjectOpenHashMap<Clock> sourceEnds = new Long2ObjectOpenHashMap<>();

  private final Long2IntOpenHashMap followers = new Long2IntOpenHashMap();
  private final IntPredicate droppedSites;

  Orders(List<Section> sections, IntPredicate droppedSites) {
    this.droppedSites = droppedSites;
    for (Section section : sections) {
      for (long source : sources(section)) {
        followers.addTo(source, 1);
      }
    }
  }

  Clocks of(int thread) {
    Clocks clocks = threads.get(thread);
    if (clocks == null) {
      clocks = new Clocks(new Clock(), new Clock());
      clocks.tick(thread);
      threads.put(thread, clocks);
    }
    return clocks;
  }

  /** What the section learns from its lock in the recorded run. */
  Clock handedOver(Section section) {
    Releases releases = releases(section);
    return section.shared() ? releases.exclusive : releases.all;
  }

  void open(Section section) {
    Clocks clocks = of(section.thread());
    clocks.recorded.include(handedOver(section));
    for (long source : sources(section)) {
      Clock end = sourceEnds.get(source);
      if (end != null) {
        clocks.free.include(end);
      }
      if (followers.addTo(source, -1) == 1) {
        followers.remove(source);
        sourceEnds.remove(source);
      }
    }
  }

  void close(Section section) {
    Clocks clocks = of(section.thread());
    Releases releases = releases(section);
    releases.all.include(clocks.recorded);
    if (!section.shared()) {
      releases.exclusive.include(clocks.recorded);
    }
    if (followers.containsKey(section.id())) {
      sourceEnds.put(section.id(), clocks.free.copy());
    }
    clocks.tick(section.thread());
  }

  /** Applies the order that both traces share. */
  void apply(Event event) {
    switch (event.type) {
      case FORK -> {
        of((int) event.target).include(of(event.thread));
        of(event.thread).tick(event.thread);
      }
      case JOIN -> of(event.thread).include(threads.get((int) event.target));
      case SIGNAL -> signal(event);
      case AWAIT -> of(event.thread).include(tokens.get(event.target));
      default -> {}
    }
  }

  private void signal(Event event) {
    Clocks raised = of(event.thread).copy();
    Clocks earlier = tokens.put(event.target, raised);
    // A volatile read comes after every earlier write of its field, not just the latest.
    if (event.has(Event.MEMORY_ORDER)) {
      raised.include(earlier);
    }
    of(event.thread).tick(event.thread);
  }

  private List<Long> sources(Section section) {
    return droppedSites.test(section.site()) ? List.of() : section.sources();
  }

  private Releases releases(Section section) {
    return locks.computeIfAbsent(section.lock(), lock -> new Releases(new Clock(), new Clock()));
  }
}
