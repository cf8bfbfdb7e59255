package dev.perfplay.agent.probe;

import dev.perfplay.agent.probe.access.Dispatch;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * What methods with access probes call. Each probe names its instruction by unit and index, and
 * compiles to nothing while the gate is closed.
 */
public final class AccessProbes {
  private AccessProbes() {}

  /**
   * The gate. The recorder redefines this class to change the answer, so the JIT sees a constant.
   * It must be this class: a probe that outlived the change would count as discarded once more for
   * each place that inlines it, until the JIT gave up recompiling the method around them.
   */
  @ForceInline
  private static boolean isOpen() {
    return false;
  }

  @ForceInline
  public static void getField(@Nullable Object object, int unit, int index) {
    if (isOpen()) {
      Dispatch.probe(Dispatch.GET_FIELD, object, null, 0, unit, index);
    }
  }

  @ForceInline
  public static void putField(@Nullable Object object, int unit, int index) {
    if (isOpen()) {
      Dispatch.probe(Dispatch.PUT_FIELD, object, null, 0, unit, index);
    }
  }

  @ForceInline
  public static void getStatic(Object owner, int unit, int index) {
    if (isOpen()) {
      Dispatch.probe(Dispatch.GET_STATIC, owner, null, 0, unit, index);
    }
  }

  @ForceInline
  public static void putStatic(Object owner, int unit, int index) {
    if (isOpen()) {
      Dispatch.probe(Dispatch.PUT_STATIC, owner, null, 0, unit, index);
    }
  }

  @ForceInline
  public static void load(@Nullable Object array, int element, int unit, int index) {
    if (isOpen()) {
      Dispatch.probe(Dispatch.LOAD, array, null, element, unit, index);
    }
  }

  @ForceInline
  public static void store(@Nullable Object array, int element, int unit, int index) {
    if (isOpen()) {
      Dispatch.probe(Dispatch.STORE, array, null, element, unit, index);
    }
  }

  /** Before a call. A static method's or a constructor's receiver is its class. */
  @ForceInline
  public static void call(@Nullable Object receiver, @Nullable Object first, int unit, int index) {
    if (isOpen()) {
      Dispatch.probe(Dispatch.CALL, receiver, first, 0, unit, index);
    }
  }

  /** After a call, with its result where that may be a new object. */
  @ForceInline
  public static void returned(@Nullable Object result, int unit, int index) {
    if (isOpen()) {
      Dispatch.probe(Dispatch.RETURNED, result, null, 0, unit, index);
    }
  }

  @ForceInline
  public static void leave(int unit, int index) {
    if (isOpen()) {
      Dispatch.probe(Dispatch.LEAVE, null, null, 0, unit, index);
    }
  }

  /** At a backward jump, so that each round of a loop is counted as work. */
  @ForceInline
  public static void loop(int unit, int index) {
    if (isOpen()) {
      Dispatch.probe(Dispatch.LOOP, null, null, 0, unit, index);
    }
  }

  /** After a loop that only computes, with the instructions that it ran. */
  @ForceInline
  public static void computed(int steps) {
    if (isOpen()) {
      Dispatch.onComputed(steps);
    }
  }

  /** At an access that no probe can describe. */
  @ForceInline
  public static void unseen(int unit, int index) {
    if (isOpen()) {
      Dispatch.probe(Dispatch.UNSEEN, null, null, 0, unit, index);
    }
  }

  @ForceInline
  public static void argument(@Nullable Object value) {
    if (isOpen()) {
      Dispatch.onArgument(value, 0);
    }
  }

  @ForceInline
  public static void argument(long value) {
    if (isOpen()) {
      Dispatch.onArgument(null, value);
    }
  }

  /** The operand of the update that the next store completes. */
  @ForceInline
  public static void operand(long value) {
    if (isOpen()) {
      Dispatch.onOperand(value);
    }
  }

  @ForceInline
  public static void allocated(Object array) {
    if (isOpen()) {
      Dispatch.onAllocated(array);
    }
  }

  /** A class's initialiser stores this in one of its own fields. */
  @ForceInline
  public static void published(@Nullable Object value) {
    if (isOpen()) {
      Dispatch.onPublished(value);
    }
  }

  @ForceInline
  public static void opened(int site) {
    if (isOpen()) {
      Dispatch.onOpened(site);
    }
  }
}
