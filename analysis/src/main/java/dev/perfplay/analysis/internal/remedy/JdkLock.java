package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.Remedy;
import dev.perfplay.trace.Site;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * A lock that only the JDK's own code takes. Nobody can edit that, so advice must be about the
 * object or the call.
 *
 * @param site the one that holds it longest
 */
record JdkLock(Site site, boolean isStatic) {
  /** A site in here stands for a caller of the program's own that had no probe. */
  private static final String EXPLICIT_LOCKS = "java.util.concurrent.locks.";

  static Optional<JdkLock> of(Situation situation) {
    RoleEvidence role = situation.evidence();
    List<Site> sites =
        Arrays.stream(role.sites())
            .boxed()
            .sorted(Comparator.comparing(site -> -situation.at(site).holdShare()))
            .map(role.symbols()::site)
            .toList();
    return situation.java() && sites.stream().allMatch(JdkLock::isInJdk)
        ? Optional.of(new JdkLock(sites.get(0), situation.lock().isStatic()))
        : Optional.empty();
  }

  /** The simple name of the class that takes it. */
  String owner() {
    String type = Words.withoutPackage(site.method()).split("#", 2)[0];
    return type.startsWith("Collections$") ? type : JdkClasses.outerClassOf(type);
  }

  /** Such a lock is there for writers, even if a window saw only those who found a queue empty. */
  boolean isConcurrent() {
    return JdkClasses.isConcurrent(site.method());
  }

  /** {@code The lock is inside the JDK's Hashtable}, with no full stop. */
  String where() {
    return "The lock is inside the JDK's " + (isStatic ? call() : owner());
  }

  String call() {
    return Words.names(List.of(site.method()));
  }

  /** The remedy as the JDK's caller can apply it, or nothing if it would take a changed JDK. */
  Optional<Candidate> forCaller(Candidate candidate) {
    if (candidate.remedy() == Remedy.NARROW) {
      return Optional.of(
          candidate.withFix(
              "%s %s, so do that work before or after %s."
                  .formatted(candidate.fix(), where(), programsCall())));
    }
    if (isConcurrent()) {
      return Optional.empty();
    }
    if (JdkClasses.canBeReplaced(owner())) {
      return Optional.of(candidate);
    }
    if (!candidate.together().isEmpty()) {
      return Optional.empty();
    }
    return switch (candidate.remedy()) {
      case REMOVE, SHARE -> Optional.of(candidate.withFix(avoidTheCall()));
      case PRIVATIZE -> isStatic ? Optional.empty() : Optional.of(candidate.withFix(ownInstance()));
      default -> Optional.empty();
    };
  }

  private String avoidTheCall() {
    return "%s. If the result does not change, make %s once and keep it.%s"
        .formatted(
            where(), programsCall(), isStatic ? "" : " Or give each thread " + itsOwn() + ".");
  }

  private String ownInstance() {
    return "%s. Give each thread %s (a local, a ThreadLocal, or a field of an object that the thread owns)."
        .formatted(where(), itsOwn());
  }

  /** A program cannot make an object of one of the JDK's hidden classes. */
  private String itsOwn() {
    return site.method().startsWith("java")
        ? "its own " + owner()
        : "its own object for " + programsCall();
  }

  /** The program may reach the lock through other methods of the JDK. */
  private String programsCall() {
    Site caller = site.via();
    return caller == null ? "the call" : "the call in " + Words.of(caller);
  }

  private static boolean isInJdk(Site site) {
    return (site.platform() || JdkClasses.isConcurrent(site.method()))
        && !site.method().startsWith(EXPLICIT_LOCKS);
  }
}
