package dev.perfplay.agent.probe.access;

/** Names an array after the field that it was last loaded from, or else after its type. */
final class ArrayNames {
  private final int[] arrays;
  private final int[] names;

  /** The number of slots is a power of two. */
  ArrayNames(int slots) {
    arrays = new int[slots];
    names = new int[slots];
  }

  void put(Object array, int name) {
    int id = System.identityHashCode(array);
    arrays[id & (arrays.length - 1)] = id;
    names[id & (arrays.length - 1)] = name;
  }

  int of(Object array) {
    int id = System.identityHashCode(array);
    if (arrays[id & (arrays.length - 1)] != id) {
      put(array, Names.id(array.getClass().getTypeName()));
    }
    return names[id & (arrays.length - 1)];
  }
}
