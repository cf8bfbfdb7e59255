package dev.perfplay.replay;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The memory that one replay reads and writes in place of the program's. */
final class ShadowMemory {
  private record WrongRead(int step, long found) {}

  private final Script script;
  private final AtomicLongArray values;
  private final AtomicLong differing = new AtomicLong();
  private final AtomicReference<@Nullable WrongRead> firstWrong = new AtomicReference<>();

  ShadowMemory(Script script) {
    this.script = script;
    values = new AtomicLongArray(script.cells.size());
    for (int cell = 0; cell < values.length(); cell++) {
      values.setPlain(cell, script.cells.get(cell).initial);
    }
  }

  // Opaque mode adds no order of its own, so it is the replay's locks that are tested.
  void write(int step) {
    values.setOpaque(script.subject.getInt(step), script.value.getLong(step));
  }

  void read(int step) {
    int cell = script.subject.getInt(step);
    long found = values.getOpaque(cell);
    if (found != script.value.getLong(step)
        && script.cells.get(cell).isChecked()
        && differing.getAndIncrement() == 0) {
      firstWrong.set(new WrongRead(step, found));
    }
  }

  long differingReads() {
    return differing.get();
  }

  void requireRecordedValues() throws ReplayException {
    WrongRead wrong = firstWrong.get();
    if (wrong != null) {
      int step = wrong.step;
      String location = script.symbols.name(script.cells.get(script.subject.getInt(step)).name);
      throw new ReplayException(
          "the replay departs from the recording: %s read %d from %s%s, where the recording has %d"
              .formatted(
                  script.threadOf(step),
                  wrong.found,
                  location,
                  script.at(step),
                  script.value.getLong(step)));
    }
  }
}
