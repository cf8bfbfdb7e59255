package dev.perfplay.analysis.internal.section;

import java.util.Arrays;

/** The sections that one thread has open, outermost first. */
final class OpenSections {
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

  void advance(long steps) {
    for (int i = 0; steps != 0 && i < count; i++) {
      sections[i].advance(steps);
    }
  }
}
