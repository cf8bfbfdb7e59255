package dev.perfplay.analysis.internal.virtual;

import dev.perfplay.analysis.internal.section.History;
import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.analysis.internal.section.Lock;
import dev.perfplay.analysis.internal.section.Pair;

/** When each section may begin in one replay, given the releases so far. */
final class LockOrder {
  private static final int HISTORY_LIMIT = 690_000;

  private final int replay;
  private final ReplayRules rules;
  private final History history = new History();
  private int generation;

  LockOrder(int replay, ReplayRules rules) {
    this.replay = replay;
    this.rules = rules;
  }

  /** The latest release that the section must follow, if that is after its arrival. */
  long readyAt(Hold hold, long arrival) {
    Lock lock = refresh(hold.lock);
    boolean drewConflict = drawKinds(hold);
    Treatment treatment = rules.treatments().apply(hold.site);
    long afterAll = hold.shared ? lock.exclusiveRelease : lock.anyRelease;
    if (treatment.heldShare() == 0) {
      return 0;
    }
    // A section too long to wait for is not known yet, so it too follows all.
    if (!treatment.conflictsOnly() || !hold.closed || isBarrier(hold)) {
      return afterAll;
    }
    if (drewConflict) {
      lock.barrier = Math.max(lock.barrier, lock.exclusiveRelease);
      return afterAll;
    }
    if (afterAll <= arrival) {
      return afterAll;
    }
    long ready = Math.max(lock.barrier, history.latestConflict(lock.id * 2, hold.footprint));
    if (lock.hadReaders && !hold.shared) {
      ready = Math.max(ready, lock.sharedBarrier);
      ready = Math.max(ready, history.latestConflict(lock.id * 2 + 1, hold.footprint));
    }
    return ready;
  }

  void release(Hold hold) {
    Lock lock = hold.lock;
    Treatment treatment = rules.treatments().apply(hold.site);
    long held =
        (long) (treatment.heldShare() * (double) (hold.replayReleased - hold.replayAcquired));
    long time = hold.replayAcquired + held;
    lock.anyRelease = Math.max(lock.anyRelease, time);
    if (!hold.shared) {
      lock.exclusiveRelease = Math.max(lock.exclusiveRelease, time);
    }
    if (isBarrier(hold) && hold.shared) {
      lock.sharedBarrier = Math.max(lock.sharedBarrier, time);
    } else if (isBarrier(hold)) {
      lock.barrier = Math.max(lock.barrier, time);
    } else if (treatment.conflictsOnly()) {
      history.add(lock.id * 2 + (hold.shared ? 1 : 0), hold.footprint, time);
      if (history.size() > HISTORY_LIMIT) {
        history.clear();
        generation++;
      }
    }
  }

  private static boolean isBarrier(Hold hold) {
    return hold.gap != null && hold.window.isComplete();
  }

  /** Gives a kind to the pairs that lack one, and says whether any of those keeps its order. */
  private boolean drawKinds(Hold hold) {
    boolean conflict = false;
    for (Pair pair = hold.pairs; pair != null && hold.closed; pair = pair.sibling) {
      if (pair.kind == null) {
        pair.kind = rules.kinds().draw(pair.first.site, hold.site);
        conflict |= !pair.kind.isUlcp();
      }
    }
    return conflict;
  }

  private Lock refresh(Lock lock) {
    if (lock.replay != replay) {
      lock.replay = replay;
      lock.anyRelease = lock.exclusiveRelease = lock.barrier = lock.sharedBarrier = 0;
    } else if (lock.generation != generation) {
      // What the history has forgotten might have conflicted.
      lock.barrier = lock.exclusiveRelease;
      lock.sharedBarrier = lock.anyRelease;
    }
    lock.generation = generation;
    return lock;
  }
}
