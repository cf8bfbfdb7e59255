package dev.perfplay.agent.probe.access;

/** Names an array after the field that it was last loaded from, or else after its type. */
public final class ArrayNames {
  /** Arrays whose hashes collide share this many slots, latest first: a copy has two in hand. */
  private static final int WAYS = 4;

  private final int[] arrays;
  private final int[] names;

  /** The number of slots is a power of two, and at least {@link #WAYS}. */
  ArrayNames(int slots) {
    arrays = new int[slots];
    names = new int[slots];
  }

  public void put(Object array, int name) {
    names[bringForward(System.identityHashCode(array))] = name;
  }

  public int of(Object array) {
    int slot = bringForward(System.identityHashCode(array));
    if (names[slot] == 0) {
      names[slot] = Names.id(array.getClass().getTypeName());
    }
    return names[slot];
  }

  /** Returns the array's slot. A new array replaces the one used longest ago, and has no name. */
  private int bringForward(int id) {
    int first = id & (arrays.length - WAYS);
    int slot = first;
    while (arrays[slot] != id && slot < first + WAYS - 1) {
      slot++;
    }
    int name = arrays[slot] == id ? names[slot] : 0;
    for (; slot > first; slot--) {
      arrays[slot] = arrays[slot - 1];
      names[slot] = names[slot - 1];
    }
    arrays[first] = id;
    names[first] = name;
    return first;
  }
}
