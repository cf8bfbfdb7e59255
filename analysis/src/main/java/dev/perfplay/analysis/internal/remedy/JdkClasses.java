package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.trace.Site;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Which state belongs to the JDK's collections and formatters, and what can take their place. */
final class JdkClasses {
  private static final List<String> PACKAGES =
      List.of("java.util", "java.util.regex", "java.text", "sun.util.calendar");

  private static final Pattern PLATFORM =
      Pattern.compile("(java|javax|jdk|sun|com\\.sun\\.(crypto|jndi|net|org|security))\\..*");

  /** The methods whose time goes into the program's own code, which can be called elsewhere. */
  private static final Pattern CALLS_BACK =
      Pattern.compile(".*[.#](compute\\w*|merge|forEach\\w*|removeIf|replaceAll|sort)");

  /** The types and methods whose only job is to run code that they are given. */
  private static final Pattern RUNS_OTHER_CODE =
      Pattern.compile(
          "java\\.(util\\.(function|stream)|lang\\.(reflect|invoke))\\..*|.*[.#](run|call|doPrivileged)");

  /** State in {@code java.util} that is no collection, and that no other class can stand in for. */
  private static final Pattern IRREPLACEABLE =
      Pattern.compile(
          "java\\.util\\.((Locale|TimeZone)\\.default"
              + "|(Date|Timer\\w*|TaskQueue|Scanner|StringTokenizer|StringJoiner|Observable|Base64)[.$]).*");

  /** The methods that go on from where an object was left, and those that give it a new start. */
  private static final Pattern GOES_ON =
      Pattern.compile("java\\.util\\.(\\w*Calendar[.#](add|roll)|regex\\.Matcher[.#]find)");

  private static final Pattern STARTS_OVER =
      Pattern.compile(
          "java\\.util\\.(\\w*Calendar[.#](set|setTime|setTimeInMillis|clear)|regex\\.Matcher[.#](reset|region))");

  private static final List<String> NEVER_SHARED =
      List.of(
          "Format",
          "Formatter",
          "DigitList",
          "Calendar",
          "CalendarDate",
          "Random",
          "Matcher",
          "Pattern",
          "SummaryStatistics");

  /** These work on the arrays of others, and have no state of their own. */
  private static final List<String> ARRAY_TOOLS =
      List.of("Arrays", "DualPivotQuicksort", "TimSort", "ComparableTimSort");

  /** With the classes that they are built from, and their wrappers, last. */
  private static final List<String> LISTS =
      List.of(
          "ArrayList", "Vector", "LinkedList", "AbstractList", "AbstractCollection", "Collections");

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
          new Replacement("a new one for each call, from the shared Pattern", List.of("Matcher")),
          new Replacement(
              "one for each thread, combined when they are read",
              List.of("IntSummaryStatistics", "LongSummaryStatistics", "DoubleSummaryStatistics")),
          new Replacement("ThreadLocalRandom", List.of("Random", "SplittableRandom")),
          new Replacement(
              "a ConcurrentHashMap, or a concurrent cache such as Caffeine if the order of its entries matters",
              List.of("LinkedHashMap")),
          new Replacement("a ConcurrentSkipListMap", List.of("TreeMap")),
          new Replacement("a concurrent cache with weak keys", List.of("WeakHashMap")),
          new Replacement(
              "a ConcurrentHashMap whose keys compare by identity", List.of("IdentityHashMap")),
          new Replacement("a ConcurrentHashMap", List.of("HashMap", "Hashtable", "EnumMap")),
          new Replacement(
              "a ConcurrentSkipListSet if no two elements compare equal, or one queue for each thread",
              List.of("PriorityQueue")),
          new Replacement("an AtomicLongArray, or one for each thread", List.of("BitSet")),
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
    if (owner != null) {
      return owner;
    }
    String user = classOf(instruction.method());
    return user != null && ARRAY_TOOLS.contains(user) ? null : user;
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
    return listedReplacement(owner).orElse("a concurrent one, or one for each thread");
  }

  /** What can take the place of the map among these classes, if there is one. */
  static Optional<String> concurrentMap(Set<String> owners) {
    Set<String> maps = new LinkedHashSet<>(owners);
    maps.removeIf(owner -> !isMap(owner));
    return maps.isEmpty()
        ? Optional.empty()
        : Optional.of(listedReplacement(principal(maps)).orElse("a ConcurrentHashMap"));
  }

  /**
   * A sentence after a space, or nothing: the JDK's sets show in a trace as the maps inside them.
   */
  static String forSets(Set<String> owners) {
    if (owners.contains("TreeSet")) {
      return " For a TreeSet, use a ConcurrentSkipListSet.";
    }
    return owners.contains("HashSet") ? " For a HashSet, use ConcurrentHashMap.newKeySet()." : "";
  }

  static boolean isMap(String owner) {
    return owner.endsWith("Map") || owner.equals("Hashtable");
  }

  /** Whether its concurrent counterpart is a queue. */
  static boolean becomesQueue(String owner) {
    return replacementFor(owner).startsWith("a ConcurrentLinked");
  }

  /** Whether threads would go on sharing its replacement, unlike a formatter's. */
  static boolean isCollection(String owner) {
    return NEVER_SHARED.stream().noneMatch(owner::endsWith);
  }

  /** Whether the method is the JDK's, and does all its work itself. */
  static boolean isIndivisible(String method) {
    return (method.startsWith("java.") || classOf(method) != null)
        && !callsBack(method)
        && !RUNS_OTHER_CODE.matcher(method).matches();
  }

  static boolean isIrreplaceable(String field) {
    return IRREPLACEABLE.matcher(field).matches();
  }

  static boolean goesOn(String method) {
    return GOES_ON.matcher(method).matches();
  }

  static boolean startsOver(String method) {
    return STARTS_OVER.matcher(method).matches();
  }

  static boolean callsBack(String method) {
    return CALLS_BACK.matcher(method).matches();
  }

  /** Whether a program can get rid of this class's own lock, by using another class. */
  static boolean canBeReplaced(String owner) {
    return owner.startsWith("Collections$") || listedReplacement(owner).isPresent();
  }

  /** The list among these classes, if they are nothing else. */
  static Optional<String> onlyList(Set<String> owners) {
    return LISTS.containsAll(owners)
        ? LISTS.stream().filter(owners::contains).findFirst()
        : Optional.empty();
  }

  static boolean isInStringBuilder(String field) {
    return field.startsWith("java.lang.AbstractStringBuilder.");
  }

  static boolean isConcurrent(String name) {
    return name.startsWith("java.util.concurrent.");
  }

  static boolean isPlatformName(String name) {
    return PLATFORM.matcher(name).matches();
  }

  /** The simple name of the top-level class of a field or method. */
  static String outerClassOf(String name) {
    return Words.withoutPackage(name).split("[.$#\\[]", 2)[0];
  }

  private static Optional<String> listedReplacement(String owner) {
    return REPLACEMENTS.stream()
        .filter(replacement -> replacement.classes.contains(owner))
        .map(Replacement::advice)
        .findFirst();
  }

  private static @Nullable String classOf(String name) {
    String rest = Words.withoutPackage(name);
    int length = name.length() - rest.length() - 1;
    if (length <= 0 || !PACKAGES.contains(name.substring(0, length))) {
      return null;
    }
    return outerClassOf(name);
  }
}
