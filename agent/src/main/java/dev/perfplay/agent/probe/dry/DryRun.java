package dev.perfplay.agent.probe.dry;

import dev.perfplay.agent.probe.Held;
import dev.perfplay.agent.probe.LockCallers;
import dev.perfplay.agent.probe.Memory;
import dev.perfplay.agent.probe.ThreadLog;
import dev.perfplay.agent.probe.Unfolding;
import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.agent.probe.access.TracedSections;
import dev.perfplay.agent.probe.access.Tracer;
import dev.perfplay.agent.probe.access.Unknowns;
import dev.perfplay.agent.probe.dry.Library.Entrance;
import java.lang.StackWalker.StackFrame;
import java.util.List;
import java.util.concurrent.locks.StampedLock;
import jdk.internal.vm.annotation.DontInline;
import org.objectweb.asm.Opcodes;

/** Records the accesses of a section that has just taken its lock, before it makes them. */
public final class DryRun {
  /** A longer dry run had to wait for a class, which the next one will not. */
  private static final long LONGEST_LEAD = 1_000_000;

  private static final long STAMP = Memory.offset(StampedLock.class, "state");

  private DryRun() {}

  /** Only the probe that follows the acquire may call this, or the frame is somewhere else. */
  @DontInline
  public static void of(ThreadLog log, Held held) {
    Library library = Library.current;
    boolean unfolded = Unfolding.wasDone(log);
    if (library == null || held.site == LockCallers.UNSEEN) {
      held.dry = false;
      return;
    }
    Tracer tracer = TracedSections.beginDry(log, held);
    Interpreter interpreter = null;
    log.busy = true;
    try {
      Entrance entrance = library.entrances.get(held.site);
      if (entrance == null || log.virtual) {
        throw log.virtual ? Stop.because("its thread is virtual") : Stop.forNow();
      }
      Linker linker = new Linker(library);
      Frame first = firstFrame(LiveFrame.take(), entrance, held, linker, unfolded);
      library.entered.put(held.site, first.body);
      long start = System.nanoTime();
      interpreter = new Interpreter(tracer, held, linker, tracer.lastDryRunNanos);
      interpreter.run(first, entrance.position() < 0);
      tracer.lastDryRunNanos = Math.min(LONGEST_LEAD, System.nanoTime() - start);
    } catch (Throwable stop) {
      // Whatever went wrong, it went wrong in a copy, and probes can still see the section.
      String reason = stop instanceof Stop ? stop.getMessage() : null;
      if (!unfolded && Stop.HIDDEN.equals(reason)) {
        Unfolding.needAt(held.site);
        reason = Unknowns.NOT_UNFOLDED;
      }
      tracer.unknown(
          interpreter == null ? null : interpreter.place(),
          reason != null ? reason : Unknowns.BEYOND_DRY_RUN + stop.getClass().getName());
    } finally {
      log.busy = false;
    }
  }

  private static Frame firstFrame(
      LiveFrame live, Entrance entrance, Held held, Linker linker, boolean unfolded) {
    StackFrame real = live.frame();
    // An explicit lock's site is hearsay: it may be left over from a call that took no lock.
    if (!real.getClassName().equals(entrance.className())
        || (held.kind != Held.MONITOR && !isAt(real, entrance))) {
      throw Stop.because("its lock was taken in a callee");
    }
    Body body =
        linker.image(real.getDeclaringClass()).body(entrance.method(), entrance.descriptor());
    Frame frame = new Frame(body, null);
    frame.next = entrance.position() + 1;
    List<Integer> kept = unfolded ? entrance.kept() : List.of();
    int locals = live.copyLocals(frame.numbers, frame.references, body.firstLocal, kept);
    boolean entered =
        entrance.position() < 0
            || (held.kind == Held.MONITOR
                ? frame.current().opcode == Opcodes.MONITORENTER
                : pushResult(frame, held));
    if (!entered || locals > entrance.mostLocals()) {
      throw Stop.because("its method is not as the recorder left it");
    }
    return frame;
  }

  /** Asking for its descriptor would load the classes in that, on a newer JDK. */
  private static boolean isAt(StackFrame real, Entrance entrance) {
    return real.getMethodName().equals(entrance.method())
        && (entrance.line() == 0 || real.getLineNumber() == entrance.line());
  }

  /** Says whether the frame is indeed just after an acquire. */
  private static boolean pushResult(Frame frame, Held held) {
    Code call = frame.current().code;
    if (call == null || !call.name.contains("ock") || !call.descriptor.startsWith("(")) {
      return false;
    }
    long result = held.lock instanceof StampedLock lock ? Memory.UNSAFE.getLong(lock, STAMP) : 1;
    char type = call.descriptor.charAt(call.descriptor.length() - 1);
    frame.push(type, type == 'J' ? result : 1, null);
    return true;
  }
}
