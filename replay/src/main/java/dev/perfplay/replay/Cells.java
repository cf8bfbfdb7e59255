package dev.perfplay.replay;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Lays out the shadow memory, and decides which reads a replay must get right.
 *
 * <p>A replay promises only the order that locks gave, and knows only the writes in the trace. So a
 * cell is checked if one lock guards all its accesses, none is an update or opaque, and every value
 * seen in it is the last one written. Accesses outside sections go to a cell of their own.
 */
final class Cells {
  private record Key(long target, long slot, boolean inSection) {}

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

  private final Map<Key, Cell> byLocation = new HashMap<>();
  private final List<Cell> cells = new ArrayList<>();

  /** Takes the next access, made under the open holds, and gives its cell's number. */
  int note(Event access, List<Hold> open) {
    var key = new Key(access.target, access.slot, !open.isEmpty());
    Cell cell = byLocation.get(key);
    if (cell == null) {
      cell = new Cell(cells.size(), access, open);
      byLocation.put(key, cell);
      cells.add(cell);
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
