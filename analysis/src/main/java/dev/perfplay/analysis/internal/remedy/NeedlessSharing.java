package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.Remedy;
import dev.perfplay.analysis.predict.Fix;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** The remedies for true conflicts on an object that need not be shared as it is. */
final class NeedlessSharing {
  private NeedlessSharing() {}

  static Optional<Candidate> privatize(Situation situation) {
    RoleEvidence role = situation.evidence();
    List<Field> scratch = role.fields(Field::isScratch);
    List<Field> carrying = role.fields(Field::carries);
    boolean onlyReset =
        carrying.stream().allMatch(ReusedObjects::isReset)
            && !carrying.stream().allMatch(Field::isInternal);
    if (carrying.isEmpty() ? scratch.isEmpty() : !onlyReset) {
      return Optional.empty();
    }
    List<String> evidence = new ArrayList<>();
    if (!scratch.isEmpty()) {
      evidence.add(
          "Every section overwrites %s before it reads %s, so no value passes between threads."
              .formatted(Words.fields(scratch), Words.agree(scratch, "it", "them")));
    }
    if (!carrying.isEmpty()) {
      evidence.add(
          "Every section leaves %s as it found %s."
              .formatted(Words.fields(carrying), Words.agree(carrying, "it", "them")));
    }
    List<Field> reused = role.fields(Field::clashes);
    evidence.addAll(NeedlessOrder.writersOf(reused));
    List<String> doubts = Doubts.unread(scratch);
    String objects =
        Words.names(reused.stream().map(field -> ReusedObjects.nameOf(field, role)).toList());
    String fix =
        "Give each thread its own %s (a local, %s, or a field of an object that the thread owns), and drop the lock."
            .formatted(objects, situation.say("a ThreadLocal", "thread-local storage"));
    Candidate alone = new Candidate(Remedy.PRIVATIZE, List.of(), 0, 0, fix, evidence, doubts);
    return Optional.of(withoutLock(situation, alone));
  }

  static Optional<Candidate> replace(Situation situation) {
    RoleEvidence role = situation.evidence();
    Predicate<Field> carries = f -> f.carries() || (f.isCounter() && f.isInternal());
    List<Field> carrying = role.fields(carries);
    if (carrying.isEmpty()
        || carrying.stream()
            .anyMatch(field -> !field.isInternal() || JdkClasses.isIrreplaceable(field.name()))) {
      return Optional.empty();
    }
    Set<String> owners = role.owners(carries);
    String owner = JdkClasses.principal(owners);
    Substitute substitute = Substitute.of(owner, situation);
    String fix = substitute.fix();
    List<String> evidence = new ArrayList<>();
    evidence.add(
        "All that passes between threads is internal to the JDK's %s: %s."
            .formatted(Words.names(owners), Words.fields(carrying)));
    evidence.addAll(NeedlessOrder.writersOf(carrying));
    List<Remedy> together = new ArrayList<>();
    List<Field> scratch = role.fields(NeedlessSharing::isProgramsScratch);
    if (!scratch.isEmpty()) {
      together.add(Remedy.PRIVATIZE);
      fix += " Also give each thread its own " + Words.fields(scratch) + ".";
    }
    Candidate alone =
        new Candidate(
            Remedy.REPLACE, together, 0, substitute.nanos(), fix, evidence, substitute.doubts());
    return Optional.of(withoutLock(situation, alone));
  }

  private static boolean isProgramsScratch(Field field) {
    return field.isScratch()
        && field.owners().isEmpty()
        && !JdkClasses.isPlatformName(field.name())
        && field.writers().keySet().stream().anyMatch(site -> !site.platform());
  }

  /** Completes a remedy that drops the lock with whatever else the lock was doing. */
  private static Candidate withoutLock(Situation situation, Candidate alone) {
    RoleEvidence role = situation.evidence();
    List<String> evidence = new ArrayList<>(alone.evidence());
    List<Field> own =
        role.fields(field -> field.isWritten() && !field.overlaps() && field.owners().isEmpty());
    if (!own.isEmpty()) {
      evidence.add(
          "Sections also write "
              + Words.fields(own)
              + ", but no two threads were seen to share those locations.");
    }
    List<Remedy> together = new ArrayList<>(alone.together());
    double cost = alone.replacementNanos();
    String fix = alone.fix();
    if (!role.fields(field -> field.isCounter() && field.owners().isEmpty()).isEmpty()) {
      together.add(Remedy.ATOMIC);
      cost = SharedData.noWorseThanTheLock(situation, cost + Fix.ATOMIC_NANOS);
      fix += " Also " + NeedlessOrder.makeAtomic(situation) + ".";
    }
    double exclusive = situation.share(PairKind.UNKNOWN);
    return new Candidate(alone.remedy(), together, exclusive, cost, fix, evidence, alone.doubts());
  }
}
