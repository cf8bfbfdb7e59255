package dev.perfplay.analysis.internal.section;

import dev.perfplay.trace.WindowKind;
import java.util.ArrayList;
import java.util.List;

/** The windows of one run. */
public final class Windows {
  private final List<Window> all = new ArrayList<>();
  private Window current = new Window(WindowKind.COMPLETE, 0);

  /** Begins the run, which is complete until a window says otherwise. */
  void start(long time) {
    current = new Window(WindowKind.COMPLETE, time);
    all.add(current);
  }

  void begin(WindowKind kind, long time) {
    if (kind == current.kind) {
      return;
    }
    current.to = time;
    if (all.size() == 1 && current.isComplete() && !current.used) {
      all.clear();
    }
    current = new Window(kind, time);
    all.add(current);
  }

  void end(long time) {
    current.to = time;
  }

  public Window current() {
    return current;
  }

  /** The window that was open at the time, or the first one. */
  public Window at(long time) {
    if (time >= current.from) {
      return current;
    }
    int low = 0;
    int high = all.size() - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (all.get(middle).from <= time) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return all.get(low);
  }

  public List<Window> timed() {
    return all.stream().filter(Window::isTimed).toList();
  }

  public long timedNanos() {
    return timed().stream().mapToLong(window -> window.to - window.from).sum();
  }

  /** Whether the run was recorded in windows, so that its figures are estimates. */
  public boolean isSampled() {
    return all.stream().anyMatch(window -> !window.isComplete());
  }
}
