package dev.perfplay.analysis.internal.remedy;

import static dev.perfplay.analysis.PairKind.BENIGN;
import static dev.perfplay.analysis.PairKind.NULL_LOCK;
import static dev.perfplay.analysis.PairKind.READ_READ;
import static dev.perfplay.analysis.PairKind.UNKNOWN;

import dev.perfplay.analysis.Remedy;
import dev.perfplay.analysis.predict.Fix;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The remedy for sections that only read: a way for them to overlap. */
final class Sharing {
  /** Validating an optimistic read, or loading a snapshot. */
  private static final double OPTIMISTIC_NANOS = 2;

  /** A read-write lock is advised for sections of this many times its own cost. */
  private static final double PAYS = Fix.READ_WRITE_LOCK_PAYS_NANOS / Fix.READ_WRITE_LOCK_NANOS;

  private final Situation situation;
  private final RoleEvidence role;
  private final boolean withCounters;
  private final Optional<String> map;
  private final Writers writers;
  private final boolean readWriteLock;

  private Sharing(Situation situation) {
    this.situation = situation;
    role = situation.evidence();
    withCounters = NeedlessOrder.needsBoth(situation) && !role.fields(Field::carries).isEmpty();
    map = JdkClasses.concurrentMap(role.owners(field -> !field.isCounter()));
    writers = Writers.of(situation, field -> !(withCounters && field.canBeAtomic()));
    // By the usual cost, so that the advice does not change with where the cores happened to lie.
    double usual = Fix.READ_WRITE_LOCK_NANOS + writers.parkingNanos();
    readWriteLock = map.isEmpty() && situation.holdNanos() >= PAYS * usual;
  }

  static Optional<Candidate> share(Situation situation, Requeueing requeueing) {
    return new Sharing(situation).candidate(requeueing);
  }

  private Optional<Candidate> candidate(Requeueing requeueing) {
    double readers = situation.share(READ_READ) + (withCounters ? situation.share(BENIGN) : 0);
    double removed = readers + situation.share(NULL_LOCK);
    double exclusive = exclusiveShare(1 - removed, requeueing);
    if (readers < NeedlessOrder.TRACE || Math.min(removed, 1 - exclusive) < Remedies.WORTHWHILE) {
      return Optional.empty();
    }
    double cost =
        readWriteLock
            ? SharedData.readSideNanos(situation) + writers.parkingNanos()
            : OPTIMISTIC_NANOS;
    return Optional.of(
        new Candidate(
            Remedy.SHARE,
            withCounters ? List.of(Remedy.ATOMIC) : List.of(),
            exclusive,
            withCounters ? cost + Fix.ATOMIC_NANOS : cost,
            fix(),
            evidence(readers),
            map.isPresent() ? Atomicity.ofCollection(role) : List.of()));
  }

  /**
   * An unfair lock changes hands at its slowest site, so the waiting alone can give a writer far
   * too much or too little. Writers keep at least their own hold time, and at most their meetings.
   */
  private double exclusiveShare(double seen, Requeueing requeueing) {
    double byThread =
        requeueing.excludedBy(
            kind -> kind != READ_READ && kind != NULL_LOCK && !(withCounters && kind == BENIGN));
    double most = Math.max(writers.inMeetings(), byThread) + situation.share(UNKNOWN);
    return Math.max(writers.ofHold(), Math.min(seen, most));
  }

  private String fix() {
    String fix =
        map.map("Let readers overlap: use %s. Its look-ups take no lock."::formatted)
            .orElseGet(this::withoutMap);
    if (map.isPresent()) {
      fix += NeedlessOrder.besideTheMap(role, field -> withCounters && field.canBeAtomic());
    }
    if (!situation.polling().isEmpty()) {
      fix =
          "Stop polling %s under the lock: wait for the change on %s. If the loop is not waiting for one, %s"
              .formatted(
                  Words.names(situation.polling().get(0).fields()),
                  situation.say(
                      "a latch, a barrier or a condition", "a condition variable or a barrier"),
                  fix.replaceFirst("Let", "let"));
    }
    return withCounters
        ? fix + " That helps only if you also " + NeedlessOrder.makeAtomic(situation) + "."
        : fix;
  }

  private String withoutMap() {
    List<Field> own = read().stream().filter(Field::isProgramField).toList();
    String fields = Words.fields(own.isEmpty() ? read() : own);
    Optional<String> list = JdkClasses.onlyList(role.owners(field -> !field.isCounter()));
    if (list.isPresent() && own.isEmpty()) {
      return "Let readers overlap: replace the %s with a CopyOnWriteArrayList, which they can iterate with no lock. Every write copies it, and readers can come between two writes."
          .formatted(list.get());
    }
    if (readWriteLock && situation.lock().hasReadSide()) {
      return "Let readers overlap: take the read side of the lock wherever a section only reads.";
    }
    if (readWriteLock) {
      return "Let readers overlap: guard %s with %s, or publish an immutable snapshot."
          .formatted(fields, situation.say("a ReentrantReadWriteLock", "a pthread_rwlock_t"));
    }
    if (situation.holdNanos() >= Fix.READ_WRITE_LOCK_PAYS_NANOS) {
      return "Let readers overlap: publish %s as an immutable snapshot, which each writer copies. A read-write lock would park the readers at every write, and one section in %s writes."
          .formatted(fields, Words.number(Math.round(1 / writers.ofSections())));
    }
    return "Let readers overlap: publish %s as an immutable snapshot, or read optimistically with %s. A read-write lock costs too much for sections this short."
        .formatted(fields, situation.say("a StampedLock", "a sequence lock"));
  }

  private List<String> evidence(double readers) {
    List<Field> written = role.fields(field -> field.isWritten() && !field.isCounter());
    List<String> evidence = new ArrayList<>();
    evidence.add(
        "%s of the contention is between sections that only read%s. They read %s."
            .formatted(
                Words.percent(readers), withCounters ? " and count" : "", Words.fields(read())));
    evidence.addAll(NeedlessOrder.writersOf(written));
    if (written.isEmpty()) {
      List<Field> counters = role.fields(Field::isCounter);
      evidence.add(
          "No write was seen%s, in %s."
              .formatted(
                  counters.isEmpty() ? "" : " but to " + Words.fields(counters),
                  Words.count(role.sum(s -> s.known), "section")));
    }
    return evidence;
  }

  private List<Field> read() {
    return role.fields(field -> !field.isCounter());
  }
}
