package dev.perfplay.agent.probe.access;

import dev.perfplay.agent.probe.Switches;
import dev.perfplay.agent.probe.ThreadLog;
import dev.perfplay.agent.probe.ThreadLogs;
import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/** Takes an open probe to the thread's tracer, if the thread is tracing. */
public final class Dispatch {
  public static final int GET_FIELD = 0;
  public static final int PUT_FIELD = 1;
  public static final int GET_STATIC = 2;
  public static final int PUT_STATIC = 3;
  public static final int LOAD = 4;
  public static final int STORE = 5;
  public static final int CALL = 6;
  public static final int RETURNED = 7;
  public static final int LEAVE = 8;
  public static final int LOOP = 9;
  public static final int UNSEEN = 10;

  private Dispatch() {}

  private static @Nullable Tracer tracer() {
    ThreadLog log = ThreadLogs.find(Thread.currentThread());
    if (log == null || !(log.tracing || Switches.allAccesses)) {
      return null;
    }
    return log.busy || log.inLock || log.linking > log.linkingAtSection
        ? null
        : TracedSections.tracer(log);
  }

  @DontInline
  public static void probe(
      int kind, @Nullable Object object, @Nullable Object first, int element, int unit, int index) {
    Tracer tracer = tracer();
    if (tracer == null) {
      return;
    }
    ThreadLog log = tracer.log;
    Code code = Units.code(unit, index);
    if (tracer.call.hiddenBy != null && !tracer.call.resumesAt(code, tracer)) {
      return;
    }
    log.settle();
    log.busy = true;
    try {
      if (kind == RETURNED) {
        Calls.returned(tracer, code, object);
      } else {
        tracer.call.bodyRan();
        tracer.flush();
        TracedSections.checkHandOver(tracer, null);
        code.ran = true;
        tracer.steps += code.weight;
        instruction(tracer, code, kind, object, first, element);
      }
    } catch (Throwable fault) {
      Switches.failed(fault);
      tracer.blind(code, Unknowns.THREW);
    } finally {
      log.busy = false;
    }
  }

  private static void instruction(
      Tracer tracer,
      Code code,
      int kind,
      @Nullable Object object,
      @Nullable Object first,
      int element) {
    if (kind == CALL) {
      Calls.call(tracer, code, object, first);
    } else if (kind == LEAVE) {
      TracedSections.leaving(tracer, code);
    } else if (kind == UNSEEN) {
      tracer.unknown(code, "a constructor wrote a field before calling super");
    } else if (object != null) {
      if (kind == LOAD || kind == STORE) {
        Instructions.element(tracer, code, object, element, kind == STORE);
      } else {
        boolean isStatic = kind == GET_STATIC || kind == PUT_STATIC;
        Instructions.field(tracer, code, object, isStatic, kind == PUT_FIELD || kind == PUT_STATIC);
      }
    }
  }

  @DontInline
  public static void onArgument(@Nullable Object reference, long number) {
    Tracer tracer = tracer();
    if (tracer != null && tracer.call.hiddenBy == null) {
      tracer.call.addArgument(reference, number);
    }
  }

  @DontInline
  public static void onComputed(int steps) {
    Tracer tracer = tracer();
    if (tracer != null && tracer.call.hiddenBy == null) {
      tracer.steps += steps & 0xffffffffL;
    }
  }

  @DontInline
  public static void onOperand(long value) {
    Tracer tracer = tracer();
    if (tracer != null) {
      tracer.operand = value;
    }
  }

  @DontInline
  public static void onAllocated(Object array) {
    Tracer tracer = tracer();
    if (tracer != null && tracer.depth > 0 && tracer.call.hiddenBy == null) {
      Instructions.allocated(tracer, array);
    }
  }

  @DontInline
  public static void onPublished(@Nullable Object value) {
    Tracer tracer = tracer();
    if (tracer != null) {
      tracer.flush();
      tracer.fresh.stored(null, value);
    }
  }

  @DontInline
  public static void onOpened(int site) {
    ThreadLog log = ThreadLogs.active();
    if (log != null && !log.inLock && !log.inOrderCall) {
      TracedSections.opened(log, site);
    }
  }
}
