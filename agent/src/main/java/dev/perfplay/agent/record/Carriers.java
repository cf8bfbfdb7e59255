package dev.perfplay.agent.record;

import dev.perfplay.agent.probe.ThreadLog;
import dev.perfplay.agent.probe.ThreadLogs;
import java.util.ArrayList;
import java.util.List;

/** Shares the carriers' CPU time among virtual threads, by how long each was mounted. */
final class Carriers {
  private final List<Member> carriers = new ArrayList<>();

  void add(Member carrier) {
    carriers.add(carrier);
  }

  /** Sets what each virtual thread used in the window of this length that ends now. */
  void share(List<Member> members, Meters meters, long windowNanos, long now) {
    if (carriers.isEmpty()) {
      return;
    }
    long cpu = readCpu(meters, windowNanos);
    long mounted = 0;
    for (Member member : members) {
      if (member.log.virtual) {
        long total = mountedNanos(member.log, now);
        member.usedCpu = Math.max(0, Math.min(windowNanos, total - Math.max(0, member.cpu)));
        member.cpu = Math.max(member.cpu, total);
        mounted += member.usedCpu;
      }
    }
    // A carrier can lose its core, or block, with a thread mounted.
    for (int i = 0; mounted > cpu && i < members.size(); i++) {
      Member member = members.get(i);
      if (member.usedCpu > 0 && member.log.virtual) {
        member.usedCpu = (long) ((double) member.usedCpu * cpu / mounted);
      }
    }
  }

  private static long mountedNanos(ThreadLog virtual, long now) {
    long finished = virtual.mountedNanos;
    ThreadLog carrier = virtual.platform;
    // A turn that ends between these readings is missed, and counts in the next window.
    return carrier.carried == virtual
        ? finished + Math.max(0, now - carrier.carriedSince)
        : finished;
  }

  private long readCpu(Meters meters, long windowNanos) {
    long used = 0;
    for (Member member : List.copyOf(carriers)) {
      long cpu = meters.cpu(ThreadLogs.id(member.log.thread));
      if (cpu >= 0) {
        used += member.cpu < 0 ? Math.min(cpu, windowNanos) : cpu - member.cpu;
        member.cpu = cpu;
      } else if (member.log.thread.getState() == Thread.State.TERMINATED) {
        ThreadLogs.remove(member.log);
        carriers.remove(member);
      }
    }
    return used;
  }
}
