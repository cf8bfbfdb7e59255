package dev.perfplay.agent.probe.access;

import dev.perfplay.agent.probe.Held;
import dev.perfplay.agent.probe.HeldLocks;
import dev.perfplay.agent.probe.LockCallers;
import dev.perfplay.agent.probe.Records;
import dev.perfplay.agent.probe.Sites;
import dev.perfplay.agent.probe.StackSample;
import dev.perfplay.agent.probe.Switches;
import dev.perfplay.agent.probe.ThreadLog;
import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/** Where tracing begins and ends, and which frame holds each traced lock meanwhile. */
public final class TracedSections {
  /** Changes when probes are about to go, which spoils the sections still open. */
  public static volatile int accessWindow;

  /** The stack of a section that went on in a caller without probes, for the recorder to mend. */
  public static volatile @Nullable StackSample handOver;

  private TracedSections() {}

  @DontInline
  public static boolean canAfford(ThreadLog log, int site) {
    return log.tracer == null || log.tracer.budget.allows(site, accessWindow);
  }

  /** A lock taken inside a modelled call belongs to that call, whose effects are known. */
  public static boolean hidesInnerSections(ThreadLog log) {
    return log.linking > log.linkingAtSection
        || (log.tracer != null && log.tracer.call.hiddenBy != null);
  }

  /** The frame at this site has probes, so the section that it has just opened can be traced. */
  static void opened(ThreadLog log, int site) {
    for (int i = log.held.size() - 1; i >= 0; i--) {
      Held held = log.held.get(i);
      if (held.site == site) {
        if (held.canTrace) {
          begin(log, held, Sites.METHOD[site]);
        }
        return;
      }
    }
  }

  @DontInline
  public static void begin(ThreadLog log, Held held, int method) {
    if (held.wantsTrace() && !held.traced && !held.dry) {
      start(log, held, method);
    }
  }

  public static Tracer beginDry(ThreadLog log, Held held) {
    return start(log, held, Sites.METHOD[held.site]);
  }

  private static Tracer start(ThreadLog log, Held held, int method) {
    Tracer tracer = tracer(log);
    if (tracer.depth == 0) {
      // With all accesses recorded, a modelled call outside any section may have thrown.
      tracer.call.clear();
      log.linkingAtSection = log.linking;
    }
    tracer.sectionBegan(Sites.PATIENT[held.site] || Switches.window == Switches.COMPLETE);
    held.tracedIn = accessWindow;
    held.method = method;
    held.inCall = false;
    held.traced = log.tracing = true;
    return tracer;
  }

  static Tracer tracer(ThreadLog log) {
    Tracer tracer = log.tracer;
    if (tracer == null) {
      tracer = log.tracer = new Tracer(log);
    }
    return tracer;
  }

  /** Before the end of a section that has yet to release its lock. */
  public static void cutShort(ThreadLog log, Held held) {
    if (held.traced) {
      tracer(log).unknown(null, Unknowns.TOO_MANY_LOCKS);
    }
  }

  /** Gives the steps since the section's last record. */
  @DontInline
  public static long end(ThreadLog log, Held held) {
    if (!held.traced) {
      String unwatched = held.dry ? Unknowns.RESUMED : Unknowns.NO_PROBES;
      String reason = held.site == LockCallers.UNSEEN ? Unknowns.UNSEEN_CALLER : unwatched;
      log.buffer.add(Records.header(Records.UNKNOWN, 0, 0), 0, 0, 0, 0, 0, reason);
      return 0;
    }
    Tracer tracer = tracer(log);
    if (tracer.call.hiddenBy != null) {
      // Once the window has ended, no probe sees a call return.
      if (held.tracedIn == accessWindow) {
        tracer.unknown(tracer.call.hiddenBy, Unknowns.THREW);
      }
      tracer.call.clear();
    }
    tracer.flush();
    checkHandOver(tracer, null);
    if (held.tracedIn != accessWindow) {
      tracer.unknown(null, Unknowns.WINDOW_ENDED);
    }
    tracer.budget.spend(held.site, held.tracedIn, tracer.accesses);
    tracer.sectionEnded();
    held.traced = false;
    log.tracing = tracer.depth > 0;
    log.linkingAtSection = log.tracing ? log.linkingAtSection : 0;
    if (log.virtual && !log.tracing && !Switches.allAccesses) {
      // There may be too many virtual threads for each to keep one.
      log.tracer = null;
    }
    return tracer.takeSteps();
  }

  /** Brackets a call that a lock's own frame makes, which a fix could move out of the lock. */
  public static void bracket(Tracer tracer, Code code, boolean entering) {
    HeldLocks locks = tracer.log.held;
    for (int i = 0; i < locks.size(); i++) {
      Held held = locks.get(i);
      if (held.traced && held.method == code.method) {
        if (held.inCall) {
          mark(tracer, Records.RETURN, code, held);
        }
        held.inCall = entering && !tracer.isBlind();
        if (held.inCall) {
          mark(tracer, Records.CALL, code, held);
        }
      }
    }
  }

  private static void mark(Tracer tracer, int type, Code code, Held held) {
    tracer.accesses++;
    tracer.log.buffer.add(
        Records.header(type, 0, code.id), 0, held.id, tracer.takeSteps(), 0, 0, null);
  }

  /** A method returns. If it took an explicit lock and keeps it, its caller must have probes. */
  static void leaving(Tracer tracer, Code code) {
    HeldLocks locks = tracer.log.held;
    for (int i = 0; i < locks.size(); i++) {
      Held held = locks.get(i);
      if (held.traced && held.kind != Held.MONITOR && held.method == code.method) {
        tracer.handedOverBy = code;
        if (handOver == null) {
          handOver = StackSample.take(tracer.log, null);
        }
      }
    }
  }

  /**
   * After such a return, the next probe must be the end of the call to that method.
   *
   * @param returned the call that has just ended, or null for any other probe
   */
  static void checkHandOver(Tracer tracer, @Nullable Code returned) {
    Code giver = tracer.handedOverBy;
    if (giver == null) {
      return;
    }
    tracer.handedOverBy = null;
    if (returned == null || !returned.name.equals(giver.methodName)) {
      tracer.blind(giver, Unknowns.HANDED_OVER);
      return;
    }
    HeldLocks locks = tracer.log.held;
    for (int i = 0; i < locks.size(); i++) {
      Held held = locks.get(i);
      if (held.kind != Held.MONITOR && held.method == giver.method) {
        held.method = returned.method;
        held.inCall = false;
      }
    }
  }
}
