package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.Remedy;
import dev.perfplay.analysis.internal.evidence.FieldUse;
import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.analysis.internal.section.Landmarks;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.WaitReason;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The remedy for a needed lock that is held for much longer than it is needed. */
final class Narrowing {
  /** What carries is a small part of the section if it takes no more than this. */
  private static final double SMALL = 0.5;

  private static final double WORTH_NAMING = 0.03;

  /** Less than this is lost in the cost of passing the lock between cores, which stays. */
  private static final double WORTH_MOVING_NANOS = 150;

  /** Taking the lock a second time, where the work to move lies in the middle. */
  private static final double SECOND_LOCK_NANOS = 20;

  private final Situation situation;
  private final Predicate<Field> unshared;
  private final Symbols symbols;
  private final Map<String, Double> pieces = new TreeMap<>();
  private double movable;
  private double interior;

  private Narrowing(Situation situation, Predicate<Field> unshared) {
    this.situation = situation;
    this.unshared = unshared;
    this.symbols = situation.evidence().symbols();
  }

  static Optional<Candidate> narrow(Situation situation) {
    return narrow(situation, field -> false).or(() -> withOwnFormatter(situation));
  }

  /**
   * A shared formatter often fills a section that also keeps something of the program's, such as
   * the last result. Neither remedy helps alone.
   */
  private static Optional<Candidate> withOwnFormatter(Situation situation) {
    RoleEvidence role = situation.evidence();
    Set<String> owners = role.owners(field -> field.carries() && field.isInFormatter());
    if (owners.isEmpty()) {
      return Optional.empty();
    }
    String owner = JdkClasses.principal(owners);
    String replace =
        "First replace the %s with %s. ".formatted(owner, JdkClasses.replacementFor(owner));
    return narrow(situation, Field::isInFormatter)
        .map(
            narrow ->
                new Candidate(
                    Remedy.NARROW,
                    List.of(Remedy.REPLACE),
                    narrow.exclusiveShare(),
                    narrow.replacementNanos(),
                    replace + narrow.fix(),
                    narrow.evidence(),
                    Stream.concat(narrow.doubts().stream(), Doubts.keepsPlace(role).stream())
                        .toList()));
  }

  private static Optional<Candidate> narrow(Situation situation, Predicate<Field> unshared) {
    RoleEvidence role = situation.evidence();
    List<Field> carrying = role.fields(unshared.negate().and(f -> f.carries() || f.isCounter()));
    if (carrying.isEmpty()) {
      return Optional.empty();
    }
    Narrowing narrowing = new Narrowing(situation, unshared);
    role.seen().forEach(narrowing::measure);
    double hold = situation.holdNanos();
    boolean tooShort = hold > 0 && narrowing.movable * hold < WORTH_MOVING_NANOS;
    return 1 - narrowing.movable > SMALL || tooShort
        ? Optional.empty()
        : Optional.of(narrowing.describe(carrying));
  }

  private void measure(RoleEvidence.Seen at) {
    long known = situation.evidence().known(at.site());
    if (at.sections().known == 0) {
      return;
    }
    double siteShare =
        situation.at(at.site()).holdShare() * (double) at.sections().known / (double) known;
    double idleShare = situation.at(at.site()).idleShare();
    at.sections()
        .samples
        .sections()
        .forEach(
            (hold, share) -> {
              Anatomy anatomy = new Anatomy(hold, at, symbols, this::isUnshared);
              double idle = hold.measure == Hold.Measure.NANOS ? 0 : idleShare;
              measureWork(hold, anatomy, siteShare * share * (1 - idle));
              measureIdle(hold, anatomy, siteShare * share * idle);
            });
  }

  private boolean isUnshared(FieldUse use) {
    Field field = situation.evidence().fieldOf(use);
    return field != null && unshared.test(field);
  }

  private void measureWork(Hold hold, Anatomy anatomy, double weight) {
    double unit = weight / anatomy.length();
    for (Anatomy.Span gap : anatomy.gaps()) {
      double size = gap.to() - gap.from();
      movable += size * unit;
      interior += anatomy.isInterior(gap) ? size * unit : 0;
      for (Landmarks.Call call : hold.calls()) {
        double inside = gap.overlap(call.from(), call.to());
        if (inside > 0) {
          String part = inside < call.to() - call.from() ? "most of " : "";
          addPiece(part + "the call to " + Words.call(call, symbols), inside * unit);
          size -= inside;
        }
      }
      String when = anatomy.isInterior(gap) ? "between" : gap.from() == 0 ? "before" : "after";
      String work =
          gap.from() == 0 && gap.to() == hold.length
              ? "all of "
              : "the work " + when + " the shared accesses in ";
      addPiece(work + Words.of(symbols.site(hold.site)), size * unit);
    }
  }

  private void measureIdle(Hold hold, Anatomy anatomy, double weight) {
    List<Landmarks.Idle> idles = hold.landmarks == null ? List.of() : hold.landmarks.idles();
    double total = idles.stream().mapToDouble(idle -> (double) idle.nanos()).sum();
    if (total == 0 && anatomy.canMoveUnplacedIdle()) {
      movable += weight;
      addPiece("the blocking in " + Words.of(symbols.site(hold.site)), weight);
    }
    for (Landmarks.Idle idle : idles) {
      if (total > 0 && anatomy.canMove(idle)) {
        double share = weight * (double) idle.nanos() / total;
        String what =
            idle.reason() == WaitReason.SLEEP
                ? "the sleep"
                : idle.reason() == WaitReason.IO ? "the I/O" : "the blocking";
        movable += share;
        addPiece(
            what + " in " + Words.of(symbols.site(idle.site() != 0 ? idle.site() : hold.site)),
            share);
      }
    }
  }

  private void addPiece(String what, double share) {
    pieces.merge(what, share, Double::sum);
  }

  private Candidate describe(List<Field> carrying) {
    List<Map.Entry<String, Double>> sorted =
        pieces.entrySet().stream()
            .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
            .toList();
    long worthNaming = sorted.stream().filter(piece -> piece.getValue() >= WORTH_NAMING).count();
    List<Map.Entry<String, Double>> named =
        sorted.subList(0, (int) Math.max(1, Math.min(4, worthNaming)));
    List<String> evidence = new ArrayList<>();
    for (Map.Entry<String, Double> piece : named) {
      evidence.add(
          "%s of the hold time is %s, which touches nothing that carries values between threads."
              .formatted(Words.percent(piece.getValue()), piece.getKey()));
    }
    evidence.add(
        "The lock is needed for %s, in %s of the hold time."
            .formatted(Words.fields(carrying), Words.percent(Math.max(1e-6, 1 - movable))));
    evidence.addAll(NeedlessOrder.writersOf(carrying));
    String fix =
        "Move %s out of the lock, and hold it only around %s."
            .formatted(
                Words.list(named.stream().map(Map.Entry::getKey).toList()), Words.fields(carrying));
    List<Field> scratch = situation.evidence().fields(unshared.negate().and(Field::isScratch));
    if (!scratch.isEmpty()) {
      fix += " No two threads may then use the same " + Words.fields(scratch) + " at once.";
    }
    if (!OtherPurposes.signalling(situation.evidence()).isEmpty()) {
      fix += " Signalling its condition stays under the lock too.";
    }
    boolean splits = interior > movable / 2;
    List<String> doubts = new ArrayList<>(Doubts.unread(scratch));
    if (splits) {
      doubts.add(
          "That work lies between two shared accesses, so the section becomes two. Check again, under the lock, whatever the first one saw.");
    }
    return new Candidate(
        Remedy.NARROW,
        List.of(),
        Math.max(0.001, 1 - movable),
        splits ? SECOND_LOCK_NANOS : 0,
        fix,
        evidence,
        doubts);
  }
}
