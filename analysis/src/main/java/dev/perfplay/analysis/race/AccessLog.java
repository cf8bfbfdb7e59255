package dev.perfplay.analysis.race;

import dev.perfplay.analysis.Section;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The accesses of one type that one thread made to one location from one site.
 *
 * <p>The latest alone would not do: it may be unordered in the recorded run as well, or under a
 * common lock, while an earlier one races.
 */
final class AccessLog {
  static final int NONE = -1;

  /**
   * Locks held by consecutive entries. For each lock, {@code since} is the first entry of the
   * unbroken streak that holds it, which lets a search step over all that the lock protects.
   */
  private record Held(List<Section> sections, IntList since) {
    static final Held NOTHING = new Held(List.of(), IntList.of());

    static Held of(List<Section> open, int[] since) {
      return open.isEmpty() ? NOTHING : new Held(List.copyOf(open), IntList.of(since));
    }
  }

  final int thread;
  final int site;
  final EventType type;

  private final IntArrayList steps = new IntArrayList(1);
  private final LongArrayList times = new LongArrayList(1);
  private final List<Held> held = new ArrayList<>(1);

  /** A copy of the last of the steps, since most searches end on it. */
  private int latestStep;

  AccessLog(Event access) {
    thread = access.thread;
    site = access.site;
    type = access.type;
  }

  boolean takes(Event access) {
    return thread == access.thread && site == access.site && type == access.type;
  }

  void add(int step, long time, List<Section> open) {
    int next = steps.size();
    // Locks are let go only between steps, so a step's first access is its least protected.
    if (latestStep == step) {
      return;
    }
    int[] since = new int[open.size()];
    boolean unchanged = next > 0 && held.get(next - 1).sections.size() == open.size();
    for (int i = 0; i < since.length; i++) {
      since[i] = streakStart(open.get(i));
      unchanged &= since[i] < next;
    }
    held.add(unchanged ? held.get(next - 1) : Held.of(open, since));
    latestStep = step;
    steps.add(step);
    times.add(time);
  }

  /** The latest entry with a step in (after, upTo] that shares no lock with the open sections. */
  int unprotected(int after, int upTo, List<Section> open) {
    if (after >= Math.min(upTo, latestStep)) {
      return NONE;
    }
    int found = Arrays.binarySearch(steps.elements(), 0, steps.size(), upTo);
    int entry = found >= 0 ? found : -found - 2;
    while (entry >= 0 && steps.getInt(entry) > after) {
      int since = protectedSince(held.get(entry), open);
      if (since == NONE) {
        return entry;
      }
      entry = since - 1;
    }
    return NONE;
  }

  int step(int entry) {
    return steps.getInt(entry);
  }

  long time(int entry) {
    return times.getLong(entry);
  }

  private int streakStart(Section section) {
    if (!held.isEmpty()) {
      Held last = held.get(held.size() - 1);
      for (int i = 0; i < last.since.size(); i++) {
        Section before = last.sections.get(i);
        if (before.lock() == section.lock() && before.shared() == section.shared()) {
          return last.since.getInt(i);
        }
      }
    }
    return held.size();
  }

  /** Two holders of a lock's read side do not exclude each other. */
  private static int protectedSince(Held earlier, List<Section> open) {
    for (int i = 0; i < earlier.since.size(); i++) {
      Section theirs = earlier.sections.get(i);
      for (Section ours : open) {
        if (ours.lock() == theirs.lock() && !(ours.shared() && theirs.shared())) {
          return earlier.since.getInt(i);
        }
      }
    }
    return NONE;
  }
}
