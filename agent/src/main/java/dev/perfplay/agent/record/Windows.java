package dev.perfplay.agent.record;

import dev.perfplay.agent.probe.Switches;
import dev.perfplay.agent.probe.ThreadLog;
import dev.perfplay.agent.probe.ThreadLogs;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.WindowKind;

/** Switches the probes from one window to the next, and writes each window's totals. */
final class Windows {
  long startedAt;

  // The window that ended last.
  long lastNanos;
  long lastSections;
  double lastCompilerShare;

  /** The most threads that used a core in any one window. */
  int mostActiveThreads;

  private int activeThreads;

  /** The JIT is still making up for code that the recorder discarded. */
  boolean disturbed;

  long disturbedAt;

  private final Output output;
  private final Roster roster;
  private final Counts counts;
  private final Meters meters;
  private final CompilerMeter compilers = new CompilerMeter();
  private WindowKind kind = WindowKind.COMPLETE;
  private long ownCpu = -1;
  private long compilerCpu;
  private long pauses;

  Windows(Output output, Roster roster, Counts counts, Meters meters) {
    this.output = output;
    this.roster = roster;
    this.counts = counts;
    this.meters = meters;
  }

  /** Begins the first window, on whichever thread starts the recording. */
  void first(WindowKind next) {
    compilerCpu = compilers.nanos(System.nanoTime());
    pauses = meters.pauseNanos();
    startedAt = output.origin = System.nanoTime();
    Switches.windowStart = startedAt;
    if (next != WindowKind.COMPLETE) {
      announce(next);
    }
    set(next);
  }

  void begin(WindowKind next) {
    long now = System.nanoTime();
    if (Switches.fault == null) {
      Switches.windowStart = now;
      set(next);
    }
    close(now);
    announce(next);
  }

  void disturb() {
    disturbed = true;
    disturbedAt = System.nanoTime();
  }

  /** Writes the totals of the current window. */
  void close(long now) {
    if (kind == WindowKind.COMPLETE) {
      return;
    }
    roster.admit();
    lastNanos = Math.max(1, now - startedAt);
    activeThreads = 0;
    roster.members.forEach(member -> member.usedCpu = readCpu(member, now));
    roster.carriers.share(roster.members, meters, lastNanos, now);
    lastSections = counts.write(roster.members, kind, lastNanos, now);
    roster.members.forEach(member -> writeCpu(member.log.number, member.usedCpu, now));
    mostActiveThreads = Math.max(mostActiveThreads, activeThreads);
    writeRuntime(now);
    roster.dismiss(true);
    startedAt = now;
  }

  private void set(WindowKind next) {
    Switches.coarseNow = System.nanoTime();
    Switches.windowSerial = Switches.windowSerial + 1;
    Switches.window =
        switch (next) {
          case COMPLETE -> Switches.COMPLETE;
          case TIMING -> Switches.TIMING;
          case COUNT -> Switches.COUNT;
          case SOLO -> Switches.SOLO;
          case ACCESS -> Switches.ACCESS;
          case THINNED -> Switches.THINNED;
        };
  }

  private void announce(WindowKind next) {
    kind = next;
    Event window = output.own(EventType.WINDOW, startedAt);
    window.window = next;
    window.flags = disturbed ? Event.DISTURBED : 0;
    output.write();
  }

  /** What the thread used in the window, or 0 if that is not known. */
  private long readCpu(Member member, long now) {
    ThreadLog log = member.log;
    long blockedSince = log.blockedSince;
    boolean blockedThroughout =
        blockedSince != 0 && member.cpuReadAt != 0 && member.cpuReadAt - blockedSince > 0;
    if (log.virtual || blockedThroughout) {
      return 0;
    }
    long cpu = log.ended ? log.cpuAtEnd : meters.cpu(ThreadLogs.id(log.thread));
    // A thread that is first seen in this window has run for at most all of it.
    long used = member.cpu < 0 ? Math.min(cpu, lastNanos) : cpu - member.cpu;
    if (cpu < 0) {
      return 0;
    }
    member.cpu = cpu;
    member.cpuReadAt = now;
    long bytes = Math.max(member.bytes, meters.allocated(ThreadLogs.id(log.thread)));
    member.usedBytes = bytes - member.bytes;
    member.bytes = bytes;
    activeThreads += used > lastNanos / 100 ? 1 : 0;
    return used;
  }

  private void writeRuntime(long now) {
    long compiled = compilers.nanos(now);
    long own = meters.ownCpu();
    lastCompilerShare = (double) (compiled - compilerCpu) / lastNanos;
    writeCpu(Event.RECORDER, compiled - compilerCpu + (ownCpu < 0 ? 0 : own - ownCpu), now);
    compilerCpu = compiled;
    ownCpu = own;
    long paused = meters.pauseNanos();
    if (paused > pauses) {
      output.own(EventType.PAUSE, now).waited = Math.min(paused - pauses, lastNanos);
      output.write();
      pauses = paused;
    }
  }

  private void writeCpu(int thread, long used, long now) {
    if (used > 0) {
      Event cpu = output.own(EventType.CPU, now);
      cpu.target = thread;
      cpu.value = used;
      output.write();
    }
  }
}
