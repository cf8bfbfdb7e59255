package dev.perfplay.analysis.internal.remedy;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The usual ways around a lock that is needed as the code stands. Each rests on something that no
 * trace shows, so it is put as a condition and promises no gain.
 */
final class WaysOut {
  /** Waking a thread takes up to about a fifth of this, and costs longer sections little. */
  private static final double FAIRNESS_COSTS_BELOW_NANOS = 50_000;

  /** A concurrent map's own work under its lock takes far less than this. */
  private static final double SLOW_FUNCTION_NANOS = 500;

  private record Way(Pattern classes, String advice) {
    Way(String classes, String advice) {
      this(Pattern.compile(classes), advice);
    }
  }

  private static final List<Way> BY_CLASS =
      List.of(
          new Way(
              "SecureRandom|NativePRNG|DRBG|\\w+Drbg",
              "To wait less, give each thread its own SecureRandom.getInstance(\"DRBG\"), or use ThreadLocalRandom for values that need not be secret. UUID.randomUUID uses one generator for the whole JVM."),
          new Way(
              "Random",
              "If the sequence need not repeat from run to run, give each thread its own Random instead."),
          new Way(
              "Mac|Cipher|Signature|MessageDigest|Deflater|Inflater",
              "If each section begins and ends its own message, give each thread its own %s instead."),
          new Way(
              "DocumentBuilder|SAXParser|Transformer|Validator|XPath|XPathExpression",
              "If each section works on its own document, give each thread its own %s instead."),
          new Way(
              "RandomAccessFile",
              "If each section seeks to its own place, use FileChannel's read and write with a position, which need no lock."),
          new Way(
              "StringBuffer",
              "If the threads need not write one text, give each its own StringBuilder instead."),
          new Way(
              "PrintStream|PrintWriter",
              "To wait less, format the text first, and print many lines in one call."),
          new Way("\\w*ClassLoader", "To wait less, look each class up once and keep it."));

  private WaysOut() {}

  /** For a lock of the JDK's, or one whose conflicts all lie in an object of the JDK's. */
  static Optional<String> ofJdk(Situation situation, List<Field> conflicting) {
    Optional<JdkLock> lock = JdkLock.of(situation);
    if (lock.isPresent() && runsSlowFunction(lock.get(), situation)) {
      return Optional.of(
          "It is held while the function that you pass to %s runs, so do any slow work before the call."
              .formatted(lock.get().call()));
    }
    Stream<String> used =
        conflicting.stream().anyMatch(Field::isProgramField)
            ? Stream.empty()
            : jdkClassesUsed(situation.evidence(), conflicting);
    return Stream.concat(lock.map(JdkLock::owner).stream(), used)
        .flatMap(type -> adviceFor(type).stream())
        .findFirst();
  }

  static Optional<String> ofFairLock(Situation situation) {
    return situation.lock().fair() && situation.holdNanos() < FAIRNESS_COSTS_BELOW_NANOS
        ? Optional.of(
            "The lock is fair, so it stands idle at each hand-over until the next thread in line wakes. If they need not be served in order, make it unfair.")
        : Optional.empty();
  }

  private static boolean runsSlowFunction(JdkLock lock, Situation situation) {
    return JdkClasses.callsBack(lock.site().method())
        && situation.holdNanos() >= SLOW_FUNCTION_NANOS;
  }

  /** Those around the conflicts, and those in which the recorder lost sight of a section. */
  private static Stream<String> jdkClassesUsed(RoleEvidence role, List<Field> conflicting) {
    return Stream.concat(
            conflicting.stream().map(f -> ReusedObjects.jdkClassAround(f, role).orElse(f.name())),
            role.coverage(0).reasons().stream()
                .limit(role.sum(s -> s.known) == 0 ? 1 : 0)
                .map(reason -> reason.site().method()))
        .filter(JdkClasses::isPlatformName)
        .map(JdkClasses::outerClassOf);
  }

  private static Optional<String> adviceFor(String type) {
    return BY_CLASS.stream()
        .filter(way -> way.classes.matcher(type).matches())
        .findFirst()
        .map(way -> way.advice.formatted(type));
  }
}
