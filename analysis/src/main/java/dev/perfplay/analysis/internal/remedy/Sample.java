package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.analysis.internal.section.Landmarks;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** One section that was seen whole, with each of its locations as a field of the role. */
record Sample(Hold hold, int site, List<Location> locations) {

  /**
   * @param flags those of {@code Touch}
   * @param first the position of the first access in the section
   */
  record Location(Field field, int flags, float first, float last) {}

  static List<Sample> allOf(RoleEvidence role) {
    List<Sample> samples = new ArrayList<>();
    for (RoleEvidence.Seen at : role.seen()) {
      for (Hold hold : at.sections().samples.sections().keySet()) {
        samples.add(new Sample(hold, at.site(), locationsOf(hold, at, role)));
      }
    }
    return samples;
  }

  /** Its locations in the fields that pass the test, with any of these flags. */
  List<Location> locations(Predicate<Field> test, int flags) {
    return locations.stream().filter(at -> (at.flags & flags) != 0 && test.test(at.field)).toList();
  }

  Optional<Landmarks.Call> callAt(float position) {
    return hold.calls().stream().filter(call -> call.contains(position)).findFirst();
  }

  private static List<Location> locationsOf(Hold hold, RoleEvidence.Seen at, RoleEvidence role) {
    List<Location> locations = new ArrayList<>();
    for (int entry = 0; entry < hold.footprint.size(); entry++) {
      Field field = role.fieldOf(at.sections().use(hold.footprint.nameAndSite(entry)));
      if (field != null) {
        locations.add(
            new Location(
                field,
                hold.footprint.flags(entry),
                hold.footprint.firstPosition(entry),
                hold.footprint.lastPosition(entry)));
      }
    }
    return locations;
  }
}
