package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.Remedy;
import dev.perfplay.analysis.predict.Fix;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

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
    return Optional.of(withoutLock(situation, Remedy.PRIVATIZE, List.of(), fix, evidence, doubts));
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
    String fix =
        situation.conditionWaits()
            ? "Replace the %s and its condition with a LinkedBlockingQueue, whose two ends have a lock each."
                .formatted(owner)
            : "Replace the %s with %s, and drop the lock."
                .formatted(owner, JdkClasses.replacementFor(owner));
    if (JdkClasses.isMap(owner)) {
      fix += JdkClasses.forSets(role.owners(field -> true));
    }
    List<String> evidence = new ArrayList<>();
    evidence.add(
        "All that passes between threads is internal to the JDK's %s: %s."
            .formatted(Words.names(owners), Words.fields(carrying)));
    evidence.addAll(NeedlessOrder.writersOf(carrying));
    boolean staysShared = JdkClasses.isCollection(owner);
    List<String> doubts = staysShared ? Atomicity.ofCollection(role) : Doubts.keepsPlace(role);
    if (staysShared && doubts.isEmpty()) {
      fix += " Calls on it that must happen as one need a single operation.";
    }
    List<Remedy> together = new ArrayList<>();
    List<Field> scratch = role.fields(NeedlessSharing::isProgramsScratch);
    if (!scratch.isEmpty()) {
      together.add(Remedy.PRIVATIZE);
      fix += " Also give each thread its own " + Words.fields(scratch) + ".";
    }
    return Optional.of(withoutLock(situation, Remedy.REPLACE, together, fix, evidence, doubts));
  }

  private static boolean isProgramsScratch(Field field) {
    return field.isScratch()
        && field.owners().isEmpty()
        && !JdkClasses.isPlatformName(field.name())
        && field.writers().keySet().stream().anyMatch(site -> !site.platform());
  }

  /** Completes a remedy that drops the lock with whatever else the lock was doing. */
  private static Candidate withoutLock(
      Situation situation,
      Remedy remedy,
      List<Remedy> together,
      String fix,
      List<String> evidence,
      List<String> doubts) {
    RoleEvidence role = situation.evidence();
    List<Field> own =
        role.fields(field -> field.isWritten() && !field.overlaps() && field.owners().isEmpty());
    if (!own.isEmpty()) {
      evidence.add(
          "Sections also write "
              + Words.fields(own)
              + ", but no two threads were seen to share those locations.");
    }
    double exclusive = situation.share(PairKind.UNKNOWN);
    if (role.fields(field -> field.isCounter() && field.owners().isEmpty()).isEmpty()) {
      return new Candidate(remedy, together, exclusive, 0, fix, evidence, doubts);
    }
    return new Candidate(
        remedy,
        Stream.concat(together.stream(), Stream.of(Remedy.ATOMIC)).toList(),
        exclusive,
        Fix.ATOMIC_NANOS,
        fix + " Also " + NeedlessOrder.makeAtomic(situation) + ".",
        evidence,
        doubts);
  }
}
