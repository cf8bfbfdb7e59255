package dev.perfplay.agent.probe;

import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/** Raw access to fields, for which reflection would load classes and run instrumented code. */
public final class Memory {
  public static final Unsafe UNSAFE = Unsafe.getUnsafe();

  private Memory() {}

  /** The offset of a field that this very class declares, or -1. */
  public static long offset(Class<?> type, String field) {
    try {
      return UNSAFE.objectFieldOffset(type, field);
    } catch (InternalError absent) {
      return -1;
    }
  }

  /** The offset of a field that the class declares or inherits, or -1. */
  public static long inheritedOffset(Class<?> type, String field) {
    for (Class<?> c = type; c != null; c = c.getSuperclass()) {
      long offset = offset(c, field);
      if (offset >= 0) {
        return offset;
      }
    }
    return -1;
  }

  /** The value of a reference field, or null if there is no such field. */
  public static @Nullable Object reference(Object owner, String field) {
    long offset = inheritedOffset(owner.getClass(), field);
    return offset < 0 ? null : UNSAFE.getReference(owner, offset);
  }
}
