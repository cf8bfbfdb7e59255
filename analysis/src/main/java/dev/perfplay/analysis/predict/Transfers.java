package dev.perfplay.analysis.predict;

import org.jspecify.annotations.Nullable;

/** Gauges how far apart the cores lay, by the time to take a free lock that another thread had. */
final class Transfers {
  private static final int FEWEST = 30;

  /** Between distant cores a hot lock is seldom free, so a window has few samples. */
  private static final int FEWEST_IN_WINDOW = 5;

  /** Where locks change hands less often than this, the distance hardly matters. */
  private static final long LONGEST_INTERVAL = 5_000;

  /** Cold code is slow too, so a window counts only if the JIT was calm. */
  private static final double CALM = 0.5;

  // The cores moved if this share of the windows at one end took so much longer than at the other.
  private static final double END_SHARE = 0.2;
  private static final double MOVED = 2.5;
  private static final int FEWEST_WINDOWS = 6;

  private final ShortTimes all = new ShortTimes();
  private final ShortTimes windowMedians = new ShortTimes();
  private ShortTimes inWindow = new ShortTimes();
  private @Nullable Window window;
  private long handOvers;

  /** A lock went to another thread, which may have had to wait for it. */
  void handOver(Window current) {
    if (current != window) {
      closeWindow();
      window = current;
    }
    handOvers++;
  }

  /** The lock of that hand-over was free. */
  void add(long acquireNanos) {
    all.add(acquireNanos);
    inWindow.add(acquireNanos);
  }

  /** The distance over the whole run. */
  Distance finish(double probeNanos) {
    closeWindow();
    long near = windowMedians.quantile(END_SHARE);
    long far = windowMedians.quantile(1 - END_SHARE);
    double usual = (double) all.quantile(0.5) - probeNanos / 2;
    return new Distance(
        all.count() < FEWEST ? 0 : Sums.clamp(usual, 0, Costs.FAR_HAND_OVER_LIMIT),
        windowMedians.count() >= FEWEST_WINDOWS
            && near > 0
            && (double) far >= MOVED * (double) near);
  }

  /**
   * How the cores lay.
   *
   * @param nanos the median transfer without the probes, or 0 if too few were seen
   * @param changed whether one part of the run had them far closer than another
   */
  record Distance(double nanos, boolean changed) {}

  private void closeWindow() {
    if (window != null
        && window.quality() > CALM
        && inWindow.count() >= FEWEST_IN_WINDOW
        && handOvers * LONGEST_INTERVAL > window.length()) {
      windowMedians.add(inWindow.quantile(0.5));
    }
    inWindow = new ShortTimes();
    handOvers = 0;
  }
}
