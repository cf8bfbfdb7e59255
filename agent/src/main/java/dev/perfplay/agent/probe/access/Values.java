package dev.perfplay.agent.probe.access;

import dev.perfplay.agent.probe.ArrayLayout;
import dev.perfplay.agent.probe.Memory;
import java.lang.reflect.Array;
import jdk.internal.misc.Unsafe;

/** Reads any field or element as a long. A reference reads as its identity hash. */
public final class Values {
  private static final Unsafe UNSAFE = Memory.UNSAFE;
  private static final long NARROW_BASE = ArrayLayout.base(int[].class);
  private static final long WIDE_BASE = ArrayLayout.base(long[].class);
  private static final long REFERENCE_BASE = ArrayLayout.base(Object[].class);
  private static final int REFERENCE_SIZE = UNSAFE.arrayIndexScale(Object[].class);

  private Values() {}

  public static long read(Object base, long offset, char type) {
    return switch (type) {
      case 'Z', 'B' -> UNSAFE.getByte(base, offset);
      case 'C', 'S' -> UNSAFE.getShort(base, offset);
      case 'I', 'F' -> UNSAFE.getInt(base, offset);
      case 'J', 'D' -> UNSAFE.getLong(base, offset);
      default -> System.identityHashCode(UNSAFE.getReference(base, offset));
    };
  }

  public static boolean isReference(char type) {
    return type == 'L' || type == '[';
  }

  public static int size(char type) {
    return switch (type) {
      case 'Z', 'B' -> 1;
      case 'C', 'S' -> 2;
      case 'I', 'F' -> 4;
      case 'J', 'D' -> 8;
      default -> REFERENCE_SIZE;
    };
  }

  /** The type of an array's elements as far as their size goes, or 0 if it is no array. */
  public static char elementType(Object array) {
    if (array instanceof Object[]) {
      return 'L';
    } else if (array instanceof int[] || array instanceof float[]) {
      return 'I';
    } else if (array instanceof byte[] || array instanceof boolean[]) {
      return 'B';
    } else if (array instanceof char[] || array instanceof short[]) {
      return 'C';
    }
    return array instanceof long[] || array instanceof double[] ? 'J' : 0;
  }

  public static long elementOffset(char type, long index) {
    return (type == 'L' ? REFERENCE_BASE : type == 'J' ? WIDE_BASE : NARROW_BASE)
        + index * size(type);
  }

  public static int length(Object array) {
    return Array.getLength(array);
  }

  static Object copy(Object array) {
    int length = length(array);
    Object copy = Array.newInstance(array.getClass().getComponentType(), length);
    System.arraycopy(array, 0, copy, 0, length);
    return copy;
  }
}
