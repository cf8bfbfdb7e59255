package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.trace.Site;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which state belongs to the JDK's collections and formatters, and what can take their place. */
final class JdkClasses {
  private static final List<String> PACKAGES =
      List.of("java.util", "java.text", "sun.util.calendar");

  private record Replacement(String advice, List<String> classes) {}

  // The first that fits wins, so a class comes before those that it is built from.
  private static final List<Replacement> REPLACEMENTS =
      List.of(
          new Replacement(
              "a DateTimeFormatter, which is immutable, or one instance for each thread",
              List.of("SimpleDateFormat", "DateFormat")),
          new Replacement(
              "the immutable classes of java.time (DateTimeFormatter for a SimpleDateFormat), or"
                  + " one instance for each thread",
              List.of("Calendar", "GregorianCalendar", "CalendarDate", "BaseCalendar")),
          new Replacement(
              "one instance for each thread",
              List.of("DecimalFormat", "DigitList", "MessageFormat", "Formatter")),
          new Replacement("ThreadLocalRandom", List.of("Random", "SplittableRandom")),
          new Replacement(
              "a ConcurrentHashMap, or a concurrent cache such as Caffeine if the order of eviction"
                  + " matters",
              List.of("LinkedHashMap")),
          new Replacement("a ConcurrentSkipListMap", List.of("TreeMap")),
          new Replacement(
              "a ConcurrentHashMap",
              List.of("HashMap", "Hashtable", "WeakHashMap", "IdentityHashMap", "EnumMap")),
          new Replacement("a PriorityBlockingQueue for each thread", List.of("PriorityQueue")),
          new Replacement(
              "a ConcurrentLinkedDeque, or one for each thread",
              List.of("ArrayDeque", "LinkedList", "Stack")),
          new Replacement(
              "a ConcurrentLinkedQueue, or one list for each thread",
              List.of("ArrayList", "Vector")));

  private JdkClasses() {}

  /** The simple name of the collection or formatter that a location belongs to, or null. */
  static @Nullable String ownerOf(String field, Site instruction) {
    if (instruction.line() > 0 && !instruction.platform()) {
      return null;
    }
    String owner = classOf(field);
    return owner != null ? owner : classOf(instruction.method());
  }

  /** The class to name, of those whose state was seen. */
  static String principal(Set<String> owners) {
    return REPLACEMENTS.stream()
        .flatMap(replacement -> replacement.classes.stream())
        .filter(owners::contains)
        .findFirst()
        .orElse(owners.iterator().next());
  }

  static String replacementFor(String owner) {
    return REPLACEMENTS.stream()
        .filter(replacement -> replacement.classes.contains(owner))
        .map(Replacement::advice)
        .findFirst()
        .orElse("a concurrent one, or one for each thread");
  }

  static boolean isMap(String owner) {
    return owner.endsWith("Map") || owner.equals("Hashtable");
  }

  private static @Nullable String classOf(String name) {
    String rest = Words.withoutPackage(name);
    int length = name.length() - rest.length() - 1;
    if (length <= 0 || !PACKAGES.contains(name.substring(0, length))) {
      return null;
    }
    return rest.split("[.$#\\[]", 2)[0];
  }
}
