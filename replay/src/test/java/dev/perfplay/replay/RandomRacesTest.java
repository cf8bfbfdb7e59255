package dev.perfplay.replay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.analysis.CausalGraph;
import dev.perfplay.analysis.Section;
import dev.perfplay.analysis.race.Race;
import dev.perfplay.analysis.race.Races;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Trace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Compares the race check with the definition, applied to every two events of random runs. */
class RandomRacesTest {
  private static final int SEEDS = Integer.getInteger("perfplay.seeds", 400);

  private record Key(String location, EventType first, Site from, EventType second, Site to) {
    static Key of(Race race) {
      var first = race.first();
      var second = race.second();
      return new Key(race.location(), first.type(), first.site(), second.type(), second.site());
    }
  }

  @Test
  void agreesWithBruteForce() throws IOException {
    int found = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Trace trace = RandomRun.of(seed);
      List<Race> races = Races.find(trace).races();
      assertThat(races.stream().collect(Collectors.toMap(Key::of, Race::count)))
          .as("seed %d", seed)
          .isEqualTo(new BruteForce(trace).races(Set.of()));
      found += races.size();
    }
    assertThat(found).as("races to compare").isGreaterThan(SEEDS / 4);
  }

  @Test
  void keepingTheNamedLocksRemovesTheRace() throws IOException {
    for (int seed = 0; seed < SEEDS; seed++) {
      Trace trace = RandomRun.of(seed);
      var bruteForce = new BruteForce(trace);
      for (Race race : Races.find(trace).races()) {
        if (race.count() == 1) {
          assertThat(bruteForce.races(Set.copyOf(race.orderedBy())))
              .as("seed %d, %s", seed, race)
              .doesNotContainKey(Key.of(race));
        }
        assertThat(race.orderedBy()).as("seed %d, %s", seed, race).isNotEmpty();
      }
    }
  }

  private static final class BruteForce {
    private final Trace trace;
    private final List<Event> events = new ArrayList<>();
    private final List<Section> sections = new ArrayList<>();

    BruteForce(Trace trace) throws IOException {
      this.trace = trace;
      trace.read(event -> events.add(event.copy()));
      CausalGraph.stream(trace, sections::add);
    }

    /** The races, if the locks at these sites keep all their order. */
    Map<Key, Long> races(Set<Integer> kept) {
      List<BitSet> recorded = before(BruteForce::exclude);
      List<BitSet> free =
          before((a, b) -> kept.contains(b.site()) ? exclude(a, b) : b.sources().contains(a.id()));
      Map<Key, Long> races = new HashMap<>();
      for (int second = 0; second < events.size(); second++) {
        Set<Key> keys = new HashSet<>();
        for (int first = 0; first < second; first++) {
          if (recorded.get(second).get(first)
              && !free.get(second).get(first)
              && conflict(events.get(first), events.get(second))
              && !underCommonLock(first, second)) {
            keys.add(key(events.get(first), events.get(second)));
          }
        }
        keys.forEach(key -> races.merge(key, 1L, Long::sum));
      }
      return races;
    }

    private Key key(Event a, Event b) {
      var symbols = trace.symbols();
      return new Key(
          symbols.name(b.name), a.type, symbols.site(a.site), b.type, symbols.site(b.site));
    }

    /** For each event, all that come before it. */
    private List<BitSet> before(BiPredicate<Section, Section> ordered) {
      List<BitSet> before = new ArrayList<>();
      for (int i = 0; i < events.size(); i++) {
        BitSet direct = threadOrder(i);
        for (Section later : sections) {
          if (later.acquireEvent() == i) {
            sections.stream()
                .filter(
                    one -> one.releaseEvent() < later.acquireEvent() && ordered.test(one, later))
                .forEach(one -> direct.set((int) one.releaseEvent()));
          }
        }
        BitSet all = (BitSet) direct.clone();
        direct.stream().forEach(earlier -> all.or(before.get(earlier)));
        before.add(all);
      }
      return before;
    }

    private BitSet threadOrder(int index) {
      Event event = events.get(index);
      var direct = new BitSet();
      boolean needsSignal = event.type == EventType.AWAIT;
      for (int i = index - 1; i >= 0; i--) {
        Event earlier = events.get(i);
        boolean signal =
            needsSignal && earlier.type == EventType.SIGNAL && earlier.target == event.target;
        needsSignal &= !signal;
        direct.set(
            i,
            signal
                || earlier.thread == event.thread
                || (earlier.type == EventType.FORK && earlier.target == event.thread)
                || (event.type == EventType.JOIN && event.target == earlier.thread));
      }
      return direct;
    }

    private boolean underCommonLock(int first, int second) {
      return around(first).stream()
          .anyMatch(a -> around(second).stream().anyMatch(b -> exclude(a, b)));
    }

    private List<Section> around(int event) {
      return sections.stream()
          .filter(section -> section.thread() == events.get(event).thread)
          .filter(section -> section.acquireEvent() < event && event < section.releaseEvent())
          .toList();
    }

    private static boolean exclude(Section a, Section b) {
      return a.lock() == b.lock() && !(a.shared() && b.shared());
    }

    private static boolean conflict(Event a, Event b) {
      return a.type.isAccess()
          && b.type.isAccess()
          && a.target == b.target
          && a.slot == b.slot
          && (a.type != EventType.READ || b.type != EventType.READ);
    }
  }
}
