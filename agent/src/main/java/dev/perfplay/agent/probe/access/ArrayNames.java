package dev.perfplay.agent.probe.access;

/** Names an array after the field that it was last loaded from, or else after its type. */
final class ArrayNames {
  private static final int SLOTS = 1024;

  private final int[] arrays = new int[SLOTS];
  private final int[] names = new int[SLOTS];

  void put(Object array, int name) {
    int id = System.identityHashCode(array);
    arrays[id & (SLOTS - 1)] = id;
    names[id & (SLOTS - 1)] = name;
  }

  int of(Object array) {
    int id = System.identityHashCode(array);
    if (arrays[id & (SLOTS - 1)] != id) {
      put(array, Names.id(array.getClass().getTypeName()));
    }
    return names[id & (SLOTS - 1)];
  }
}
