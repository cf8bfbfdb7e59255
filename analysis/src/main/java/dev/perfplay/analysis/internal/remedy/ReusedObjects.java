package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.internal.section.Touch;
import java.util.List;
import java.util.Optional;

/** The objects that sections use as scratch, by the names under which a program can make more. */
final class ReusedObjects {
  private ReusedObjects() {}

  /**
   * Whether it is inside a JDK object that every section resets when done, as with a buffer or a
   * digest. The program's own fields do not count, since a restored flag may mean "in use".
   */
  static boolean isReset(Field field) {
    return field.isRestored()
        && JdkClasses.isPlatformName(field.name())
        && !JdkClasses.isConcurrent(field.name());
  }

  /** A DecimalFormat, say, but not the digits inside one. */
  static String nameOf(Field scratch, RoleEvidence role) {
    if (scratch.isInternal()) {
      boolean formats = scratch.owners().stream().noneMatch(JdkClasses::isCollection);
      return JdkClasses.principal(formats ? role.owners(field -> true) : scratch.owners());
    }
    if (JdkClasses.isInStringBuilder(scratch.name())) {
      return "StringBuilder";
    }
    return scratch.isProgramField()
        ? scratch.name()
        : jdkClassAround(scratch, role).orElse(scratch.name());
  }

  /** The class of the JDK call that writes the field, where the lock's own method makes it. */
  static Optional<String> jdkClassAround(Field field, RoleEvidence role) {
    if (!JdkClasses.isPlatformName(field.name())) {
      return Optional.empty();
    }
    for (Sample sample : role.samples()) {
      List<Sample.Location> written = sample.locations(field::equals, Touch.ANY_WRITE);
      Optional<String> called =
          written.stream()
              .findFirst()
              .flatMap(location -> sample.callAt(location.first()))
              .map(call -> role.symbols().name(call.name()))
              .filter(JdkClasses::isPlatformName);
      if (called.isPresent()) {
        return called.map(method -> method.split("#", 2)[0]);
      }
    }
    return Optional.empty();
  }
}
