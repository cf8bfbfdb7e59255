package dev.perfplay.analysis.internal.section;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.WaitReason;
import java.util.Arrays;

/** The sections that one thread has open, outermost first. */
final class OpenSections {
  /** So many sections hear of the order in which locks are taken inside them. */
  private static final int OUTERMOST = 4;

  // Those past the count are spare.
  private OpenSection[] sections = {};
  private int count;

  int count() {
    return count;
  }

  OpenSection get(int index) {
    return sections[index];
  }

  /** The index of the section on the lock, or -1. */
  int indexOf(long lock) {
    int index = count - 1;
    while (index >= 0 && sections[index].lockId() != lock) {
      index--;
    }
    return index;
  }

  void open(Hold hold, Custody lock) {
    lock.enter(hold);
    for (int outer = 0; outer < Math.min(count - 1, OUTERMOST); outer++) {
      sections[outer].dealings().nested(sections[count - 1].lockId(), lock.id);
    }
    if (count == sections.length) {
      sections = Arrays.copyOf(sections, count + 1);
      sections[count] = new OpenSection(hold, lock);
    } else {
      sections[count].reuseFor(hold, lock);
    }
    count++;
  }

  Hold close(int index, long time) {
    OpenSection section = sections[index];
    section.close(time);
    count--;
    if (index < count) {
      System.arraycopy(sections, index + 1, sections, index, count - index);
      sections[count] = section;
    }
    return section.hold();
  }

  /** Takes a fork, join, signal or await of the thread. */
  void order(Event event) {
    for (int i = 0; i < count; i++) {
      sections[i].order(event);
    }
    if (count > 0 && event.type == EventType.SIGNAL && event.reason == WaitReason.CONDITION) {
      int monitor = indexOf(event.target);
      sections[monitor >= 0 ? monitor : count - 1].dealings().signalled = true;
    }
  }

  void idle(Event event) {
    for (int i = 0; event.waited > 0 && i < count; i++) {
      sections[i].idle(event);
    }
  }

  void advance(long steps) {
    for (int i = 0; steps != 0 && i < count; i++) {
      sections[i].advance(steps);
    }
  }
}
