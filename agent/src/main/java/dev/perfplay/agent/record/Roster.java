package dev.perfplay.agent.record;

import dev.perfplay.agent.probe.ThreadLog;
import dev.perfplay.agent.probe.ThreadLogs;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.WaitReason;
import java.util.ArrayList;
import java.util.List;

/** The program's threads, from their first record until their last has been written. */
final class Roster {
  final List<Member> members = new ArrayList<>();
  final Carriers carriers = new Carriers();

  boolean hadVirtualThreads;

  private final Output output;
  private final Translator translator;

  Roster(Output output, Translator translator) {
    this.output = output;
    this.translator = translator;
  }

  /** Takes in the new threads, and says whether there were any. */
  boolean admit() {
    ThreadLog log = ThreadLogs.takeNew();
    boolean any = log != null;
    while (log != null) {
      Member member = new Member(log);
      member.cpu = log.forked ? 0 : -1;
      hadVirtualThreads |= log.virtual;
      if (log.isCarrier()) {
        carriers.add(member);
      } else {
        members.add(member);
      }
      ThreadLog next = log.nextNew;
      log.nextNew = null;
      log = next;
    }
    return any;
  }

  void drain() {
    for (Member member : members) {
      translator.drain(member);
    }
  }

  /** Lets go of the threads that have ended and have nothing more to report. */
  void dismiss(boolean counted) {
    members.removeIf(
        member -> {
          // One that still ran would begin a second log.
          boolean done =
              member.ended
                  && member.log.ended
                  && !member.log.thread.isAlive()
                  && (!counted || member.reportedSections == member.log.sections);
          if (done) {
            ThreadLogs.remove(member.log);
          }
          return done;
        });
  }

  /** Writes the waits that the recording's end cuts short, which would otherwise look like work. */
  void closeWaits(long now) {
    for (Member member : members) {
      long since = member.log.blockedSince;
      if (since != 0 && !member.ended) {
        long end = Math.max(member.time, now - output.origin);
        Event idle = output.event(EventType.IDLE, end, member.log.number);
        idle.waited = Math.max(0, end - Math.max(member.time, since - output.origin));
        idle.reason = WaitReason.values()[member.log.blockedReason];
        idle.count = member.reportedSections;
        output.write();
      }
    }
  }
}
