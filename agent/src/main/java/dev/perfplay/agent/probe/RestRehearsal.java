package dev.perfplay.agent.probe;

/**
 * Takes the inlined probes down the ways that they go in a rest or a dry run. The JIT compiles a
 * branch that was never taken as a trap, so the first rest would discard every compiled method that
 * locks.
 */
public final class RestRehearsal {
  /** The interpreter begins to profile a method after about 500 calls. */
  private static final int ROUNDS = 1000;

  /** No code has this site. */
  private static final int SITE = 0;

  private RestRehearsal() {}

  /** Only while no window is open. */
  public static void run() {
    Object lock = new Object();
    ThreadLog log = ThreadLogs.detached();
    Switches.beginRest();
    for (int round = 0; round < ROUNDS; round++) {
      Sites.STATE[SITE] = round % 2 == 0 ? Sites.SAMPLED : Sites.MUTED;
      RetiredSites.set(SITE, round % 4 == 0);
      MonitorProbes.acquired(MonitorProbes.request(lock, SITE, null, null, null));
      ConditionWaits.beforeNotify(lock);
      MonitorProbes.release(lock, MonitorProbes.entered(lock, SITE, null, null));
      LockCallers.rehearse(SITE, round % 4 == 0);
      if (round % 2 == 0) {
        QuietThreads.add(log);
      }
      LockProbes.exclusive(lock, lock, 0);
      LockProbes.shared(lock, lock, 0);
      LockProbes.releaseExclusive(lock, lock, 0);
      LockProbes.releaseShared(lock, lock, 0);
      QuietThreads.remove(log);
      // Once would do, and the error that it takes shows in a flight recording.
      log.unfolding = round == ROUNDS - 1 ? Unfolding.DUE : Unfolding.NOT_DONE;
      Unfolding.ifDue(round % 2 == 0 ? null : log, null, null);
      LockProbes.afterAcquire(null, lock, true, null);
      LockProbes.afterRelease(null, lock, true, null);
    }
    Sites.STATE[SITE] = Sites.MUTED;
    Switches.endRest();
    log.buffer.discard();
  }
}
