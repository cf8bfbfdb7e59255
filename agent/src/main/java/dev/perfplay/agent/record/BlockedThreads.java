package dev.perfplay.agent.record;

import dev.perfplay.agent.probe.ThreadLogs;
import java.lang.management.LockInfo;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/**
 * Asks the JVM which locks threads are blocked on, since samples can miss that a lock is shared. A
 * retired site gives none, and a thread that hogs its lock can take all of a hot site's.
 */
final class BlockedThreads {
  private static final int MOST_SEEN = 1024;
  private static final int MOST_ASKED = 8;

  private final Session session;
  private final Set<String> lookedUp = new HashSet<>();

  /** Where the last look stopped, so that a crowd at one lock cannot hide another. */
  private int next;

  BlockedThreads(Session session) {
    this.session = session;
  }

  void look() {
    List<Member> members = session.roster.members;
    int most = Math.min(members.size(), MOST_SEEN);
    for (int seen = 0, asked = 0; seen < most && asked < MOST_ASKED; seen++) {
      next = (next + 1) % members.size();
      Member member = members.get(next);
      Thread thread = member.log.thread;
      Object blocker = LockSupport.getBlocker(thread);
      if (blocker != null && member.log.inLock) {
        session.sharing.waitedFor(System.identityHashCode(blocker));
      } else if (!member.log.virtual && thread.getState() == Thread.State.BLOCKED) {
        asked++;
        askForMonitor(thread);
      }
    }
  }

  private void askForMonitor(Thread thread) {
    ThreadMXBean threads = session.meters.threads;
    // With no stack wanted, the JVM stops no thread.
    ThreadInfo info = threads == null ? null : threads.getThreadInfo(ThreadLogs.id(thread));
    LockInfo monitor = info == null ? null : info.getLockInfo();
    // The thread may have gone on since, to wait for a signal.
    if (info == null || monitor == null || info.getThreadState() != Thread.State.BLOCKED) {
      return;
    }
    session.sharing.waitedFor(monitor.getIdentityHashCode());
    Retirement retirement = session.sharing.retirement;
    String className = monitor.getClassName();
    if (retirement.count() > 0 && !retirement.isShared(className) && lookedUp.add(className)) {
      session.instrumenter.loaded(Set.of(className)).forEach(retirement::shared);
    }
  }
}
