package dev.perfplay.analysis.internal.section;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.UpdateOp;

/**
 * All that one or more sections did to one location, in three words of an array: flags, the value
 * read (or the bits set) and the value written (or the bits cleared). That is enough to tell
 * whether every access of one touch commutes with every access of another.
 */
public final class Touch {
  public static final int WORDS = 3;

  public static final int READ = 1;
  public static final int WRITE = 1 << 1;
  public static final int UPDATE = 1 << 2;
  public static final int OPAQUE = 1 << 3;

  /** Some write left another value than it found. */
  public static final int CHANGED = 1 << 4;

  /** The value from before the section mattered. */
  public static final int EXPOSED = 1 << 5;

  static final int READS_DIFFER = 1 << 6;
  static final int WRITES_DIFFER = 1 << 7;

  /** It commutes with nothing. */
  static final int ORDERED = 1 << 8;

  /** In one section: its first access read the location, and its last write put that back. */
  public static final int RESTORED = 1 << 12;

  /** In one section: its first access was a read, whose value is kept. */
  static final int READ_FIRST = 1 << 13;

  public static final int ANY_WRITE = WRITE | UPDATE | OPAQUE;
  private static final int OPERATION_SHIFT = 9;
  private static final int OPERATION = 7 << OPERATION_SHIFT;

  /** {@code or} and {@code and} count as one operation, told apart by their bits. */
  static final int BITWISE = UpdateOp.OR.ordinal() << OPERATION_SHIFT;

  private Touch() {}

  static int flagsOf(Event access) {
    if (access.type == EventType.READ) {
      return READ;
    }
    return switch (access.type) {
      case WRITE -> access.value == access.previous ? WRITE : WRITE | CHANGED;
      case UPDATE -> UPDATE | (isBitwise(access.op) ? BITWISE : operationOf(access.op));
      default -> OPAQUE | ORDERED;
    };
  }

  static long firstOf(Event access) {
    boolean reads = access.type == EventType.READ;
    return reads || (access.type == EventType.UPDATE && access.op == UpdateOp.OR)
        ? access.value
        : 0;
  }

  static long secondOf(Event access) {
    if (access.type == EventType.WRITE) {
      return access.value;
    }
    return access.type == EventType.UPDATE && access.op == UpdateOp.AND ? ~access.value : 0;
  }

  static int operation(long flags) {
    return (int) flags & OPERATION;
  }

  static void set(long[] words, int at, int flags, long first, long second) {
    words[at] = flags;
    words[at + 1] = first;
    words[at + 2] = second;
  }

  /** Adds a touch to the one at {@code at}, whose words are zero if it is the first. */
  public static void merge(long[] words, int at, int flags, long first, long second) {
    int old = (int) words[at];
    int merged = old | flags;
    if ((merged & UPDATE) != 0) {
      boolean twoOperations = (old & flags & UPDATE) != 0 && operation(old) != operation(flags);
      if (twoOperations || (merged & (READ | WRITE)) != 0) {
        merged |= ORDERED;
      }
      words[at + 1] |= first;
      words[at + 2] |= second;
    } else {
      if ((flags & READ) != 0) {
        merged |= (old & READ) != 0 && words[at + 1] != first ? READS_DIFFER : 0;
        words[at + 1] = first;
      }
      if ((flags & WRITE) != 0) {
        merged |= (old & WRITE) != 0 && words[at + 2] != second ? WRITES_DIFFER : 0;
        words[at + 2] = second;
      }
    }
    words[at] |= merged;
  }

  /** As {@link #merge}, for the next access of one section. */
  static void follow(long[] words, int at, int flags, long first, long second) {
    long found = words[at + 1];
    merge(words, at, flags, first, second);
    if ((words[at] & READ_FIRST) != 0) {
      // No conflict depends on which is kept, once reads differ or an update is among them.
      words[at + 1] = found;
      if ((flags & ANY_WRITE) != 0) {
        words[at] =
            (flags & WRITE) != 0 && second == found ? words[at] | RESTORED : words[at] & ~RESTORED;
      }
    }
  }

  /** Whether swapping the two touches could change a result. */
  public static boolean conflict(long[] earlier, int i, long[] later, int j) {
    int a = (int) earlier[i];
    int b = (int) later[j];
    if (((a | b) & ORDERED) != 0) {
      return true;
    }
    if (((a | b) & UPDATE) != 0) {
      return (a & b & UPDATE) == 0
          || operation(a) != operation(b)
          || ((earlier[i + 1] & later[j + 2]) | (earlier[i + 2] & later[j + 1])) != 0;
    }
    if ((a & CHANGED) != 0 && (b & READ) != 0) {
      return true;
    }
    if ((b & WRITE) == 0) {
      return false;
    }
    boolean several = (b & WRITES_DIFFER) != 0;
    long written = later[j + 2];
    return ((a & READ) != 0 && (several || (a & READS_DIFFER) != 0 || earlier[i + 1] != written))
        || ((a & WRITE) != 0 && (several || (a & WRITES_DIFFER) != 0 || earlier[i + 2] != written));
  }

  private static boolean isBitwise(UpdateOp op) {
    return op == UpdateOp.OR || op == UpdateOp.AND;
  }

  private static int operationOf(UpdateOp op) {
    return op.ordinal() << OPERATION_SHIFT;
  }
}
