package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.internal.section.Landmarks;
import dev.perfplay.analysis.internal.section.Touch;
import dev.perfplay.trace.Site;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Cautions about the steps that a lock makes one, and that a remedy would take apart. */
final class Atomicity {
  private static final int ANY_ACCESS = Touch.READ | Touch.ANY_WRITE;

  private Atomicity() {}

  /** For fields that become atomics. */
  static List<String> ofCounters(Situation situation) {
    RoleEvidence role = situation.evidence();
    List<Field> counters = role.fields(Field::canBeAtomic);
    return Stream.of(readTogether(role), readThenChanged(situation, counters))
        .flatMap(Optional::stream)
        .toList();
  }

  /** For a JDK collection that becomes a concurrent one. */
  static List<String> ofCollection(RoleEvidence role) {
    List<String> calls =
        role.samples().stream()
            .flatMap(sample -> joinedCalls(sample).stream())
            .map(call -> Words.call(call, role.symbols()))
            .toList();
    return calls.isEmpty()
        ? List.of()
        : List.of(
            "The lock makes one step of the calls to %s. If no thread may come between them, use a single operation, such as compute or poll, or keep a lock."
                .formatted(Words.list(calls)));
  }

  /** For a lock that becomes one for each key. */
  static List<String> ofKeys(RoleEvidence role) {
    Set<Field> repeated = new LinkedHashSet<>();
    Set<Site> sites = new LinkedHashSet<>();
    for (Sample sample : role.samples()) {
      Set<Field> once = new LinkedHashSet<>();
      for (Sample.Location location :
          sample.locations(field -> field.carries() && field.owners().isEmpty(), ANY_ACCESS)) {
        if (!once.add(location.field())) {
          repeated.add(location.field());
          sites.add(role.symbols().site(sample.site()));
        }
      }
    }
    return repeated.isEmpty()
        ? List.of()
        : List.of(
            "In %s, one section uses several of %s. If they belong to different keys, it needs the locks of all, taken in a fixed order."
                .formatted(Words.sites(sites), Words.fields(repeated)));
  }

  /** In a section that changes a collection: calls that share a location, and several writers. */
  private static Set<Landmarks.Call> joinedCalls(Sample sample) {
    Predicate<Field> inCollection = field -> !field.owners().isEmpty();
    List<Sample.Location> written = sample.locations(inCollection, Touch.ANY_WRITE);
    if (written.isEmpty()) {
      return Set.of();
    }
    Set<Landmarks.Call> calls = new LinkedHashSet<>();
    for (Sample.Location location : sample.locations(inCollection, ANY_ACCESS)) {
      Optional<Landmarks.Call> first = sample.callAt(location.first());
      Optional<Landmarks.Call> last = sample.callAt(location.last());
      if (first.isPresent() && last.isPresent() && !first.equals(last)) {
        calls.add(first.get());
        calls.add(last.get());
      }
    }
    List<Landmarks.Call> writing =
        written.stream().flatMap(at -> sample.callAt(at.last()).stream()).distinct().toList();
    if (writing.size() > 1) {
      calls.addAll(writing);
    }
    return calls;
  }

  /** A transfer and its audit: each update commutes, but a reader relies on both or neither. */
  private static Optional<String> readTogether(RoleEvidence role) {
    Set<Field> changedTogether =
        role.samples().stream()
            .map(sample -> sample.locations(Field::canBeAtomic, Touch.ANY_WRITE))
            .filter(locations -> locations.size() > 1)
            .flatMap(List::stream)
            .map(Sample.Location::field)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    List<Site> readers = new ArrayList<>();
    for (RoleEvidence.Seen at : role.seen()) {
      long fieldsRead =
          at.uses().stream()
              .filter(use -> use.readingSections > 0)
              .map(role::fieldOf)
              .filter(changedTogether::contains)
              .distinct()
              .count();
      boolean severalOfOneField =
          role.samples().stream()
              .filter(sample -> sample.site() == at.site())
              .anyMatch(s -> s.locations(changedTogether::contains, Touch.READ).size() > 1);
      if (fieldsRead > 1 || severalOfOneField) {
        readers.add(role.symbols().site(at.site()));
      }
    }
    return readers.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "Without the lock, %s can see half of a change to %s. Keep the lock if the values must agree."
                .formatted(Words.sites(readers), Words.fields(changedTogether)));
  }

  private static Optional<String> readThenChanged(Situation situation, List<Field> counters) {
    List<Field> changed = counters.stream().filter(f -> !f.readingWriters().isEmpty()).toList();
    return changed.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "In %s, a section both reads and changes %s. That must stay one step, such as %s."
                .formatted(
                    Words.sites(
                        changed.stream().flatMap(f -> f.readingWriters().stream()).toList()),
                    Words.fields(changed),
                    situation.say(
                        "an atomic's getAndSet or compareAndSet, which a LongAdder lacks",
                        "an atomic exchange or compare-and-swap")));
  }
}
