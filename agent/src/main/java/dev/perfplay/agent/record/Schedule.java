package dev.perfplay.agent.record;

import dev.perfplay.agent.probe.EventBuffer;
import dev.perfplay.trace.WindowKind;
import java.io.IOException;
import java.util.List;

/**
 * Chooses the windows. A program with few events is timed throughout. A busy one goes round in
 * epochs: it is counted for most of each, timed for a few milliseconds, and then runs solo.
 */
final class Schedule {
  private static final long MILLI = 1_000_000;
  private static final double SECOND = 1e9;
  private static final long TICK = 10 * MILLI;
  private static final long LATE_TICK = 60 * MILLI;
  private static final long COUNTING_TICK = 40 * MILLI;
  private static final long QUIET_WINDOW = 200 * MILLI;

  // Events a second. The gap between the two keeps a program from flapping.
  private static final double BUSY_RATE = 50_000;
  private static final double QUIET_RATE = 20_000;

  /** Records beyond these in one tick show a busy program before they are even read. */
  private static final long FLOOD = 4_000;

  /** Above this rate of signals and waits, only a part of each epoch records them. */
  private static final double THINNING_RATE = 40_000;

  /** Below this rate, thinning loses next to nothing, and lets hot sites rest. */
  private static final double NEGLIGIBLE_ORDER_RATE = 20;

  private static final long SHORTEST_TIMING = 2 * MILLI;
  private static final long LONGEST_TIMING = 15 * MILLI;
  private static final int TIMED_SECTIONS = 1500;
  private static final long SHORTEST_COUNTING = 40 * MILLI;

  /**
   * Epochs lengthen after this long undisturbed: the estimates have their first samples by then.
   */
  private static final double INFANCY = 0.3 * SECOND;

  /** Once a busy stretch is this old, a lower rate of signals and waits is thinned. */
  private static final double YOUTH = 3 * SECOND;

  /** A large program spends its first seconds warming up, so it has little to show in them. */
  private static final double LARGE_PROGRAM_YOUTH = SECOND;

  /** From this age on, a longer epoch adds to its rest alone, since counting can cost a quarter. */
  private static final double MATURITY = 6 * SECOND;

  private static final double LONGEST_STRETCH = 10;

  // The events a second that epochs may write: at first, and once they have lengthened.
  private static final double YOUNG_BUDGET = 400_000;
  private static final double OLD_BUDGET = 10_000;
  private static final long LONGEST_FOR_BUDGET = 2000 * MILLI;

  /** The JIT has recovered when it uses less than this share of a core, or after this long. */
  private static final double CALM_COMPILERS = 0.15;

  private static final long LONGEST_RECOVERY = 3000 * MILLI;

  private final Session session;
  private final Windows windows;
  private final AccessWindows accessWindows;
  private final SoloWindows soloWindows;
  private final SpinHabits spinHabits;
  private final boolean solo;

  private double sectionRate;
  private double orderRate;

  /** What the last timing window wrote. */
  private long timedEvents;

  Schedule(Session session, boolean solo, boolean eager) {
    this.session = session;
    this.windows = session.windows;
    this.accessWindows = new AccessWindows(session, eager);
    this.soloWindows = new SoloWindows(session);
    this.spinHabits = session.translator.spinHabits;
    this.solo = solo;
  }

  /** Runs until the recording ends. The first window, a timing one, has begun. */
  void run() throws IOException {
    while (session.goesOn()) {
      timeThroughout();
      long busySince = System.nanoTime();
      long calmAge = 0;
      int quietEpochs = 0;
      while (quietEpochs < 2 && session.goesOn()) {
        double youth = accessWindows.price().isHigh() ? LARGE_PROGRAM_YOUTH : YOUTH;
        long age = System.nanoTime() - busySince;
        calmAge = windows.disturbed && age < youth ? age : calmAge;
        epoch(stretch((age - calmAge) / INFANCY), stretch(age / youth), age);
        quietEpochs = (2 * sectionRate + orderRate) * thrift() < QUIET_RATE ? quietEpochs + 1 : 0;
      }
      if (session.goesOn()) {
        windows.begin(WindowKind.TIMING);
      }
    }
  }

  private void timeThroughout() throws IOException {
    int busyTicks = 0;
    int sharedSites = 0;
    while (session.goesOn()) {
      long from = System.nanoTime();
      long events = session.output.events;
      boolean newSites = session.sharing.shared.size() > sharedSites;
      sharedSites = session.sharing.shared.size();
      if (floods(newSites ? MILLI : TICK)) {
        return;
      }
      session.tick();
      long now = System.nanoTime();
      session.sharing.weighWaiting(now - from, now);
      double rate = (session.output.events - events) * SECOND / (now - from) * thrift();
      // On a saturated machine the recorder gets little time, and must not fall behind.
      busyTicks =
          rate > BUSY_RATE || (now - from > LATE_TICK && rate > QUIET_RATE / 4) ? busyTicks + 1 : 0;
      if (busyTicks > 2 || rate > BUSY_RATE * 8) {
        return;
      }
      if (traceIfNeeded(WindowKind.TIMING) || now - windows.startedAt > QUIET_WINDOW) {
        SpinRepair.run(session, spinHabits.review(now));
        windows.begin(WindowKind.TIMING);
        checkRecovery();
      }
    }
  }

  /**
   * Sleeps for a tick, in steps. Writing a hot site's records takes many times as long as making
   * them, and it must not be timed meanwhile.
   */
  private boolean floods(long step) {
    for (long slept = 0; slept < TICK; slept += step) {
      session.sleep(step);
      if (EventBuffer.backlogRecords() > FLOOD) {
        return true;
      }
    }
    return false;
  }

  private long timingNanos() {
    double wanted = TIMED_SECTIONS * SECOND / Math.max(1, sectionRate);
    return (long) Math.min(LONGEST_TIMING, Math.max(SHORTEST_TIMING, wanted));
  }

  private static double stretch(double ratio) {
    return Math.min(LONGEST_STRETCH, Math.max(1, ratio));
  }

  private void epoch(double stretch, double thinning, long age) throws IOException {
    long counting = (long) (countingNanos(timingNanos(), stretch, thinning, age) * thrift());
    double ordered = Math.min(1, THINNING_RATE / Math.max(1, orderRate) / thinning / thrift());
    if (orderRate < NEGLIGIBLE_ORDER_RATE && session.counts.canRest()) {
      ordered = age > MATURITY ? (double) SHORTEST_COUNTING / counting : 1 / stretch;
    }
    long ordering = Math.min(counting, Math.max(2 * TICK, (long) (counting * ordered)));
    if (counting - ordering > TICK) {
      thin(counting - ordering, stretch > 1);
    }
    long from = System.nanoTime();
    long orders = session.translator.orders;
    session.counts.resume();
    windows.begin(WindowKind.COUNT);
    session.pass(ordering, COUNTING_TICK);
    if (!session.goesOn()) {
      return;
    }
    windows.begin(WindowKind.TIMING);

    sectionRate = windows.lastSections * SECOND / windows.lastNanos;
    checkRecovery();
    // A solo's pace says little about code that is about to be replaced.
    boolean compiling = windows.disturbed && windows.lastCompilerShare > 3 * CALM_COMPILERS;
    long timedFrom = windows.startedAt;
    session.sleep(timingNanos());
    long timedTo = System.nanoTime();
    if (solo && !compiling) {
      soloWindows.runIfUseful(ordering);
    }
    // Writing the timed sections takes a core for a moment, so it has a window to itself.
    windows.begin(WindowKind.COUNT);
    long events = session.output.events;
    session.tick();
    timedEvents = session.output.events - events;
    session.sharing.weighWaiting(timedTo - timedFrom, timedTo);
    orderRate = (session.translator.orders - orders) * SECOND / (windows.startedAt - from);
    List<Integer> tipped = spinHabits.review(timedTo);
    if (!traceIfNeeded(WindowKind.COUNT)) {
      SpinRepair.run(session, tipped);
    }
  }

  private void thin(long nanos, boolean mayRest) throws IOException {
    windows.begin(WindowKind.THINNED);
    if (!mayRest || windows.disturbed || !session.counts.canRest()) {
      session.pass(nanos, COUNTING_TICK);
      return;
    }
    session.counts.rest();
    // A new thread has no pace yet to estimate its counts from.
    int threads = session.roster.members.size();
    session.pass(nanos, COUNTING_TICK, () -> session.roster.members.size() == threads);
  }

  /**
   * A timing window cannot be cut short on a busy machine, so a full one earns a longer rest. But
   * not at the very start, or a short run could end before its accesses were seen.
   */
  private double countingNanos(long timing, double stretch, double thinning, long age) {
    double budget = Math.max(OLD_BUDGET, YOUNG_BUDGET / Math.pow(thinning, 3));
    return Math.max(
        Math.max(SHORTEST_COUNTING, timing * 4) * stretch,
        Math.min(Math.min(LONGEST_FOR_BUDGET, age / 2.0), timedEvents * SECOND / budget));
  }

  private boolean traceIfNeeded(WindowKind afterwards) throws IOException {
    session.probeSilentCallers();
    if (!session.goesOn() || !accessWindows.runIfNeeded()) {
      return false;
    }
    windows.disturbed = true;
    windows.begin(afterwards);
    Reprofiling.run(session);
    if (SpinRepair.run(session, spinHabits.afterAccessWindow(System.nanoTime()))) {
      windows.begin(afterwards);
    }
    if (afterwards == WindowKind.TIMING) {
      long now = System.nanoTime();
      session.sharing.weighWaiting(now - windows.startedAt, now);
    }
    windows.disturb();
    return true;
  }

  private void checkRecovery() {
    long since = System.nanoTime() - windows.disturbedAt;
    windows.disturbed &=
        since < TICK || (windows.lastCompilerShare > CALM_COMPILERS && since < LONGEST_RECOVERY);
  }

  /** Grows as the room left in the trace shrinks, so that the room lasts. */
  private double thrift() {
    double left = Math.max(0.001, 0.85 - session.output.usedShare());
    return Math.max(1, 0.4 / (left * left));
  }
}
