package dev.perfplay.agent.probe.access;

import org.jspecify.annotations.Nullable;

/**
 * The objects that the open section allocated. One stays private until it is stored into a shared
 * object, and then all that it holds becomes shared with it.
 */
public final class FreshObjects {
  /** Past this many, new objects count as shared, which errs on the safe side. */
  private static final int MOST = 1 << 15;

  private static final int NONE = -1;

  private int[] table = new int[64];
  private @Nullable Object[] objects = new Object[32];
  private int[] slots = new int[32];
  private boolean[] escaped = new boolean[32];
  private int[] firstEdge = new int[32];
  private int size;

  /** Pairs of a held object and the holder's next edge. */
  private int[] edges = new int[64];

  private int edgeEnd;

  public void add(Object object) {
    if (size == MOST || find(object) != NONE) {
      return;
    }
    if (size == objects.length) {
      grow();
    }
    objects[size] = object;
    escaped[size] = false;
    firstEdge[size] = NONE;
    place(size++);
  }

  boolean contains(@Nullable Object object) {
    int index = find(object);
    return index != NONE && !escaped[index];
  }

  /** Notes that {@code holder} now refers to {@code value}. A null holder is a shared one. */
  public void stored(@Nullable Object holder, @Nullable Object value) {
    int held = find(value);
    if (held == NONE || escaped[held]) {
      return;
    }
    int owner = find(holder);
    if (owner == NONE || escaped[owner] || edgeEnd == MOST * 8) {
      escape(held);
      return;
    }
    if (edgeEnd == edges.length) {
      edges = longer(edges);
    }
    edges[edgeEnd] = held;
    edges[edgeEnd + 1] = firstEdge[owner];
    firstEdge[owner] = edgeEnd;
    edgeEnd += 2;
  }

  void clear() {
    for (int i = 0; i < size; i++) {
      objects[i] = null;
      table[slots[i]] = 0;
    }
    size = edgeEnd = 0;
  }

  private void escape(int root) {
    escaped[root] = true;
    if (firstEdge[root] == NONE) {
      return;
    }
    int[] pending = new int[size];
    int count = 0;
    pending[count++] = root;
    while (count > 0) {
      for (int edge = firstEdge[pending[--count]]; edge != NONE; edge = edges[edge + 1]) {
        if (!escaped[edges[edge]]) {
          escaped[edges[edge]] = true;
          pending[count++] = edges[edge];
        }
      }
    }
  }

  private int find(@Nullable Object object) {
    if (object == null || size == 0) {
      return NONE;
    }
    int mask = table.length - 1;
    for (int at = System.identityHashCode(object) & mask; table[at] != 0; at = (at + 1) & mask) {
      if (objects[table[at] - 1] == object) {
        return table[at] - 1;
      }
    }
    return NONE;
  }

  private void place(int index) {
    int mask = table.length - 1;
    int at = System.identityHashCode(objects[index]) & mask;
    while (table[at] != 0) {
      at = (at + 1) & mask;
    }
    table[at] = index + 1;
    slots[index] = at;
  }

  private void grow() {
    Object[] moreObjects = new Object[size * 2];
    boolean[] moreEscaped = new boolean[size * 2];
    System.arraycopy(objects, 0, moreObjects, 0, size);
    System.arraycopy(escaped, 0, moreEscaped, 0, size);
    slots = longer(slots);
    firstEdge = longer(firstEdge);
    table = new int[size * 4];
    escaped = moreEscaped;
    objects = moreObjects;
    for (int i = 0; i < size; i++) {
      place(i);
    }
  }

  private static int[] longer(int[] values) {
    int[] longer = new int[values.length * 2];
    System.arraycopy(values, 0, longer, 0, values.length);
    return longer;
  }
}
