package dev.perfplay.agent.probe;

/**
 * Counts the threads in a condition wait, since a signal that none can hear needs no record. They
 * are counted by class as well as by object, because a class's hash costs less than a held
 * monitor's.
 */
final class Waiters {
  private static final int SLOTS = 1024;
  private static final long BASE = ArrayLayout.base(int[].class);

  /** By class, and then by object. */
  private static final int[] COUNTS = new int[2 * SLOTS];

  private Waiters() {}

  /** Returns what {@link #remove} takes. */
  static int add(Object condition) {
    int slots = classSlot(condition) << Short.SIZE | objectSlot(condition);
    change(slots, 1);
    return slots;
  }

  static void remove(int slots) {
    change(slots, -1);
  }

  static boolean mayHear(Object condition) {
    return COUNTS[classSlot(condition)] > 0 && COUNTS[objectSlot(condition)] > 0;
  }

  private static void change(int slots, int by) {
    Memory.UNSAFE.getAndAddInt(COUNTS, BASE + (long) (slots >>> Short.SIZE) * Integer.BYTES, by);
    Memory.UNSAFE.getAndAddInt(COUNTS, BASE + (long) (slots & 0xffff) * Integer.BYTES, by);
  }

  private static int classSlot(Object condition) {
    return System.identityHashCode(condition.getClass()) & (SLOTS - 1);
  }

  private static int objectSlot(Object condition) {
    return SLOTS + (System.identityHashCode(condition) & (SLOTS - 1));
  }
}
