package dev.perfplay.agent.probe.access;

import dev.perfplay.agent.probe.Switches;
import dev.perfplay.agent.probe.ThreadLog;
import dev.perfplay.agent.probe.ThreadLogs;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/** What instrumented methods call. Each probe names its instruction by unit and index. */
public final class AccessProbes {
  private static final int GET_FIELD = 0;
  private static final int PUT_FIELD = 1;
  private static final int GET_STATIC = 2;
  private static final int PUT_STATIC = 3;
  private static final int LOAD = 4;
  private static final int STORE = 5;
  private static final int CALL = 6;
  private static final int RETURNED = 7;
  private static final int LEAVE = 8;
  private static final int LOOP = 9;
  private static final int UNSEEN = 10;

  private AccessProbes() {}

  @ForceInline
  public static void getField(@Nullable Object object, int unit, int index) {
    if (Gate.isOpen()) {
      probe(GET_FIELD, object, null, 0, unit, index);
    }
  }

  @ForceInline
  public static void putField(@Nullable Object object, int unit, int index) {
    if (Gate.isOpen()) {
      probe(PUT_FIELD, object, null, 0, unit, index);
    }
  }

  @ForceInline
  public static void getStatic(Object owner, int unit, int index) {
    if (Gate.isOpen()) {
      probe(GET_STATIC, owner, null, 0, unit, index);
    }
  }

  @ForceInline
  public static void putStatic(Object owner, int unit, int index) {
    if (Gate.isOpen()) {
      probe(PUT_STATIC, owner, null, 0, unit, index);
    }
  }

  @ForceInline
  public static void load(@Nullable Object array, int element, int unit, int index) {
    if (Gate.isOpen()) {
      probe(LOAD, array, null, element, unit, index);
    }
  }

  @ForceInline
  public static void store(@Nullable Object array, int element, int unit, int index) {
    if (Gate.isOpen()) {
      probe(STORE, array, null, element, unit, index);
    }
  }

  /** Before a call. A static method's or a constructor's receiver is its class. */
  @ForceInline
  public static void call(@Nullable Object receiver, @Nullable Object first, int unit, int index) {
    if (Gate.isOpen()) {
      probe(CALL, receiver, first, 0, unit, index);
    }
  }

  /** After a call, with its result where that may be a new object. */
  @ForceInline
  public static void returned(@Nullable Object result, int unit, int index) {
    if (Gate.isOpen()) {
      probe(RETURNED, result, null, 0, unit, index);
    }
  }

  @ForceInline
  public static void leave(int unit, int index) {
    if (Gate.isOpen()) {
      probe(LEAVE, null, null, 0, unit, index);
    }
  }

  /** At a backward jump, so that a loop that only computes is counted as work. */
  @ForceInline
  public static void loop(int unit, int index) {
    if (Gate.isOpen()) {
      probe(LOOP, null, null, 0, unit, index);
    }
  }

  /** At an access that no probe can describe. */
  @ForceInline
  public static void unseen(int unit, int index) {
    if (Gate.isOpen()) {
      probe(UNSEEN, null, null, 0, unit, index);
    }
  }

  @ForceInline
  public static void argument(@Nullable Object value) {
    if (Gate.isOpen()) {
      onArgument(value, 0);
    }
  }

  @ForceInline
  public static void argument(long value) {
    if (Gate.isOpen()) {
      onArgument(null, value);
    }
  }

  /** The operand of the update that the next store completes. */
  @ForceInline
  public static void operand(long value) {
    if (Gate.isOpen()) {
      onOperand(value);
    }
  }

  @ForceInline
  public static void allocated(Object array) {
    if (Gate.isOpen()) {
      onAllocated(array);
    }
  }

  /** A class's initialiser stores this in one of its own fields. */
  @ForceInline
  public static void published(@Nullable Object value) {
    if (Gate.isOpen()) {
      onPublished(value);
    }
  }

  @ForceInline
  public static void opened(int site) {
    if (Gate.isOpen()) {
      onOpened(site);
    }
  }

  private static @Nullable Tracer tracer() {
    ThreadLog log = ThreadLogs.find(Thread.currentThread());
    if (log == null || !(log.tracing || Switches.allAccesses)) {
      return null;
    }
    return log.busy || log.inLock || log.linking > 0 ? null : TracedSections.tracer(log);
  }

  @DontInline
  private static void probe(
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
  private static void onArgument(@Nullable Object reference, long number) {
    Tracer tracer = tracer();
    if (tracer != null && tracer.call.hiddenBy == null) {
      tracer.call.addArgument(reference, number);
    }
  }

  @DontInline
  private static void onOperand(long value) {
    Tracer tracer = tracer();
    if (tracer != null) {
      tracer.operand = value;
    }
  }

  @DontInline
  private static void onAllocated(Object array) {
    Tracer tracer = tracer();
    if (tracer != null && tracer.depth > 0 && tracer.call.hiddenBy == null) {
      Instructions.allocated(tracer, array);
    }
  }

  @DontInline
  private static void onPublished(@Nullable Object value) {
    Tracer tracer = tracer();
    if (tracer != null) {
      tracer.flush();
      tracer.fresh.stored(null, value);
    }
  }

  @DontInline
  private static void onOpened(int site) {
    ThreadLog log = ThreadLogs.active();
    if (log != null && !log.inLock && !log.inOrderCall) {
      TracedSections.opened(log, site);
    }
  }
}
