package dev.perfplay.agent.probe;

import jdk.internal.misc.Unsafe;

/** Where an array's elements begin. */
public final class ArrayLayout {
  private ArrayLayout() {}

  /** Slow, and by reflection, because the method's return type differs between JDKs. */
  public static long base(Class<?> arrayType) {
    try {
      Object base =
          Unsafe.class.getMethod("arrayBaseOffset", Class.class).invoke(Memory.UNSAFE, arrayType);
      return ((Number) base).longValue();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this JDK does not tell the layout of arrays", e);
    }
  }
}
