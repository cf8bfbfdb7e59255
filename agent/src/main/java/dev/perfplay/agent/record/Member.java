package dev.perfplay.agent.record;

import dev.perfplay.agent.probe.ThreadLog;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.LockSupport;

/** The recorder's side of one of the program's threads. */
final class Member {
  /** A traced section that is open, and whether the recorder's catching up has spoiled it. */
  static final class OpenSection {
    final int lock;
    final SiteState site;
    boolean spoiled;

    OpenSection(int lock, SiteState site) {
      this.lock = lock;
      this.site = site;
    }
  }

  final ThreadLog log;
  final List<OpenSection> traced = new ArrayList<>(0);

  /** The time of its latest event, from the start of the recording. */
  long time;

  boolean ended;
  private int[] reportedCounts = {};
  long reportedSections;

  /** Its CPU time at the last reading, or -1 for a thread that is older than the recording. */
  long cpu;

  long cpuReadAt;

  /** Its CPU time in the window that is being closed. */
  long usedCpu;

  /** The bytes that it had allocated at the last reading, and those of that window. */
  long bytes;

  long usedBytes;

  final Pace pace = new Pace();

  /** Its sections at contended sites in the last counting window. */
  long contendedSections;

  Member(ThreadLog log) {
    this.log = log;
  }

  /** Whether it has counted any since the last call. */
  boolean hasNewSections() {
    long before = reportedSections;
    reportedSections = log.sections;
    return reportedSections != before;
  }

  /** Its sections at one site since the last call. */
  int takeCount(int counter) {
    int counted = log.counted(counter);
    if (counted == 0) {
      return 0;
    }
    if (counter >= reportedCounts.length) {
      reportedCounts = Arrays.copyOf(reportedCounts, counter + counter / 2 + 1);
    }
    int sections = Math.max(0, counted - reportedCounts[counter]);
    reportedCounts[counter] += sections;
    return sections;
  }

  boolean waitsForLock() {
    Thread.State state = log.thread.getState();
    return state == Thread.State.BLOCKED
        || (state == Thread.State.WAITING
            && LockSupport.getBlocker(log.thread) instanceof AbstractOwnableSynchronizer
            && log.blockedSince == 0);
  }
}
