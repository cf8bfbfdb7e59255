package dev.perfplay.analysis.internal.section;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The sections that one thread has open, outermost first. */
final class OpenSections {
  // Those past the count are spare.
  private final List<OpenSection> sections = new ArrayList<>(2);
  private int count;

  int count() {
    return count;
  }

  OpenSection get(int index) {
    return sections.get(index);
  }

  /** The index of the section on the lock, or -1. */
  int indexOf(long lock) {
    int index = count - 1;
    while (index >= 0 && sections.get(index).lockId() != lock) {
      index--;
    }
    return index;
  }

  void open(Hold hold, Custody lock) {
    lock.enter(hold);
    if (count == sections.size()) {
      sections.add(new OpenSection(hold, lock));
    } else {
      sections.get(count).reuseFor(hold, lock);
    }
    count++;
  }

  Hold close(int index, long time) {
    OpenSection section = sections.get(index);
    section.close(time);
    count--;
    for (int i = index; i < count; i++) {
      Collections.swap(sections, i, i + 1);
    }
    return section.hold();
  }

  void advance(long steps) {
    for (int i = 0; steps != 0 && i < count; i++) {
      sections.get(i).advance(steps);
    }
  }
}
