package dev.perfplay.replay;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lays out the shadow memory, and decides which reads a replay must get right.
 *
 * <p>A replay promises only the order that locks gave, and knows only the writes in the trace. So a
 * cell is checked if one lock guards all its accesses, none is an update or opaque, and every value
 * seen in it is the last one written. Accesses outside sections, which can be most of a trace,
 * share a few unchecked cells.
 */
final class Cells {
  private static final int OUTSIDE_CELLS = 1 << 12;

  /** One location. It starts with the value that its first access found. */
  static final class Cell {
    final int number;
    final int name;
    final long initial;
    private final IntArrayList guards = new IntArrayList(1);
    private long latest;
    private long reads;

    private Cell(int number, Event first, List<Hold> open) {
      this.number = number;
      name = first.name;
      initial = found(first);
      latest = initial;
      open.forEach(hold -> guards.add(hold.lock));
    }

    boolean isChecked() {
      return !guards.isEmpty();
    }
  }

  /** By a hash of the location. Two that collide contradict each other, and go unchecked. */
  private final Long2ObjectOpenHashMap<Cell> byLocation = new Long2ObjectOpenHashMap<>();

  private final @Nullable Cell[] outside = new Cell[OUTSIDE_CELLS];
  private final List<Cell> cells = new ArrayList<>();

  /** Takes the next access, made under the open holds, and gives its cell's number. */
  int note(Event access, List<Hold> open) {
    long key = HashCommon.murmurHash3(access.target) + access.slot;
    if (open.isEmpty()) {
      int index = (int) key & (OUTSIDE_CELLS - 1);
      Cell cell = outside[index];
      if (cell == null) {
        cell = add(access, open);
        outside[index] = cell;
      }
      return cell.number;
    }
    Cell cell = byLocation.get(key);
    if (cell == null) {
      cell = add(access, open);
      byLocation.put(key, cell);
    }
    boolean read = access.type == EventType.READ;
    if ((!read && access.type != EventType.WRITE) || found(access) != cell.latest) {
      cell.guards.clear();
    }
    cell.guards.removeIf((int lock) -> !isGuarded(lock, open, read));
    cell.latest = access.value;
    cell.reads += read ? 1 : 0;
    return cell.number;
  }

  int size() {
    return cells.size();
  }

  Cell get(int number) {
    return cells.get(number);
  }

  long checkedReads() {
    return cells.stream().filter(Cell::isChecked).mapToLong(cell -> cell.reads).sum();
  }

  private Cell add(Event first, List<Hold> open) {
    var cell = new Cell(cells.size(), first, open);
    cells.add(cell);
    return cell;
  }

  private static long found(Event access) {
    return access.type == EventType.WRITE ? access.previous : access.value;
  }

  private static boolean isGuarded(int lock, List<Hold> open, boolean read) {
    for (Hold hold : open) {
      if (hold.lock == lock && (read || !hold.shared)) {
        return true;
      }
    }
    return false;
  }
}
