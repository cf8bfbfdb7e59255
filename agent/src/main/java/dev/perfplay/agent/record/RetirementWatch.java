package dev.perfplay.agent.record;

import dev.perfplay.agent.probe.ThreadLogs;
import java.lang.management.LockInfo;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Keeps compiled code in step with the retired sites, and asks the JVM what blocked threads wait
 * for, since such a site has no probe to tell.
 */
final class RetirementWatch {
  private static final int MOST_ASKED = 8;

  /** Until the recording is this old, the JIT has little to do again in a small program. */
  private static final long YOUTH_NANOS = 1_000_000_000;

  private static final int MOST_DISCARDS = 4;

  private final Session session;
  private final Set<String> lookedUp = new HashSet<>();

  /** Where the last look stopped, so that a crowd at one lock cannot hide another. */
  private int next;

  private int retiredAtLastLook;
  private int discards;

  RetirementWatch(Session session) {
    this.session = session;
  }

  void look(long now) {
    Retirement retirement = session.sharing.retirement;
    ThreadMXBean threads = session.meters.threads;
    if (threads == null || session.roster.hadVirtualThreads) {
      retirement.forbid();
    } else if (retirement.count() > 0) {
      askBlocked(threads, session.roster.members);
    }
    if (retirement.recall()) {
      session.windows.disturb();
    }
    // A method that was compiled with its probes can be too large ever to be inlined.
    if (retirement.count() > retiredAtLastLook
        && now - session.output.origin < YOUTH_NANOS
        && discards < MOST_DISCARDS
        && !AccessPrice.isHighAt(session.instrumenter.ownClasses())) {
      discards++;
      session.instrumenter.recompileMonitors();
    }
    retiredAtLastLook = retirement.count();
  }

  private void askBlocked(ThreadMXBean threads, List<Member> members) {
    for (int seen = 0, asked = 0; seen < members.size() && asked < MOST_ASKED; seen++) {
      next = (next + 1) % members.size();
      Thread thread = members.get(next).log.thread;
      if (thread.getState() == Thread.State.BLOCKED) {
        asked++;
        // With no stack wanted, the JVM stops no thread.
        ThreadInfo info = threads.getThreadInfo(ThreadLogs.id(thread));
        LockInfo lock = info == null ? null : info.getLockInfo();
        if (lock != null) {
          waitedFor(lock.getClassName());
        }
      }
    }
  }

  private void waitedFor(String className) {
    Retirement retirement = session.sharing.retirement;
    if (!retirement.isShared(className) && lookedUp.add(className)) {
      session.instrumenter.loaded(Set.of(className)).forEach(retirement::shared);
    }
  }
}
