package dev.perfplay.replay;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Plays one thread's steps. */
final class Player {
  private final Stage stage;
  private final Script script;
  private final Causes causes;
  private final Locking locking;
  private final Pace pace;
  private final ThreadTime time;
  private final IntArrayList steps;
  private final AtomicInteger position = new AtomicInteger();

  /** Those of the open sections come first; the rest are kept for use again. */
  private final List<Lockset> locksets = new ArrayList<>();

  private int openLocksets;

  Player(Stage stage, Script.Lane lane) {
    this.stage = stage;
    script = stage.plan.script();
    causes = stage.plan.causes();
    locking = stage.plan.locking();
    pace = stage.pace;
    time = new ThreadTime(pace);
    steps = lane.steps();
  }

  /** Gives the time at which it finished. A hurried player leaves out all work and rest. */
  long play(boolean hurried) {
    int scale = hurried ? 0 : 1;
    if (!steps.isEmpty() && causes.count(steps.getInt(0)) == 0) {
      time.rest(0);
    }
    for (int i = 0; i < steps.size(); i++) {
      perform(steps.getInt(i), scale);
      position.setRelease(i + 1);
    }
    return pace.now();
  }

  /** The step that it is at, as seen from any thread. */
  int step() {
    int at = position.get();
    return at < steps.size() ? steps.getInt(at) : Script.NO_STEP;
  }

  private void perform(int step, int scale) {
    long work = script.work.getLong(step);
    if (work > 0) {
      time.work(work * scale);
    }
    Action action = script.action.get(step);
    if (action == Action.ACQUIRE && stage.hasLocksets()) {
      nextLockset().choose(script.subject.getInt(step));
    }
    if (causes.count(step) > 0) {
      follow(step, scale);
    }
    switch (action) {
      case ACQUIRE -> acquire(step);
      case RELEASE -> release(step);
      case READ -> stage.shadow.read(step);
      case WRITE -> stage.shadow.write(step);
      case IDLE -> time.rest(script.value.getLong(step) * scale);
      case ORDER -> {}
    }
    if (causes.isAwaited(step)) {
      stage.progress.done(step, time.reached());
    }
  }

  private void follow(int step, int scale) {
    long freed = 0;
    boolean waited = false;
    for (int i = 0; i < causes.count(step); i++) {
      int cause = causes.get(step, i);
      waited |= !stage.progress.isDone(cause);
      freed = Math.max(freed, stage.progress.await(cause, step != steps.getInt(0)));
    }
    time.follow(freed, script.handOff.getLong(step) * scale, waited);
  }

  private void acquire(int step) {
    if (locking == Locking.RECORDED) {
      Hold hold = script.hold(step);
      RealLock lock = stage.locks[hold.lock];
      if (!lock.tryLock(hold.shared)) {
        lock.lock(hold.shared, pace);
        time.notBefore(pace.now());
      } else if (!hold.shared && !stage.plan.keepsConflictOrder()) {
        // Catching up must not make two holders overlap in time.
        time.notBefore(lock.releasedAt);
      }
    } else if (stage.hasLocksets()) {
      Lockset lockset = locksets.get(openLocksets++);
      if (!lockset.isEmpty()) {
        long before = pace.now();
        lockset.lock();
        time.charge(before);
      }
    }
  }

  private void release(int step) {
    if (locking == Locking.RECORDED) {
      Hold hold = script.hold(step);
      RealLock lock = stage.locks[hold.lock];
      lock.releasedAt = time.reached();
      lock.release(hold.shared);
    } else if (stage.hasLocksets()) {
      Lockset lockset = closeLockset(script.subject.getInt(step));
      if (!lockset.isEmpty()) {
        long before = pace.now();
        lockset.unlock();
        time.charge(before);
      }
    }
  }

  private Lockset nextLockset() {
    if (openLocksets == locksets.size()) {
      locksets.add(new Lockset(stage));
    }
    return locksets.get(openLocksets);
  }

  private Lockset closeLockset(int hold) {
    int index = --openLocksets;
    while (!locksets.get(index).belongsTo(hold)) {
      index--;
    }
    Collections.swap(locksets, index, openLocksets);
    return locksets.get(openLocksets);
  }
}
