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

  /** Thinned windows tell the time by it, so a longer one would make short waits look long. */
  private static final long COUNTING_TICK = 40 * MILLI;

  private static final long QUIET_WINDOW = 200 * MILLI;

  // Events a second. The gap between the two keeps a program from flapping.
  private static final double BUSY_RATE = 50_000;
  private static final double QUIET_RATE = 20_000;

  /** Records beyond these in one tick show a busy program before they are even read. */
  private static final long FLOOD = 4_000;

  /** Once a busy stretch is this old, a lower rate of signals and waits is thinned. */
  private static final double YOUTH = 3 * SECOND;

  /** A large program spends its first seconds warming up, so it has little to show in them. */
  private static final double LARGE_PROGRAM_YOUTH = SECOND;

  /** The JIT has recovered when it uses less than this share of a core, or after this long. */
  private static final double CALM_COMPILERS = 0.15;

  private static final long LONGEST_RECOVERY = 3000 * MILLI;

  private final Session session;
  private final Windows windows;
  private final AccessWindows accessWindows;
  private final SoloWindows soloWindows;
  private final SpinHabits spinHabits;
  private final WaitWatch waitWatch = new WaitWatch();
  private final boolean solo;

  private Epoch.Traffic traffic = new Epoch.Traffic(0, 0, 0);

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
      long disturbedAge = 0;
      int quietEpochs = 0;
      while (quietEpochs < 2 && session.goesOn()) {
        boolean large = accessWindows.price().isHigh();
        double youth = large ? LARGE_PROGRAM_YOUTH : YOUTH;
        long age = System.nanoTime() - busySince;
        disturbedAge = windows.disturbed && age < youth ? age : disturbedAge;
        boolean calm = large && age > Epoch.INFANCY && !accessWindows.hasSuspect();
        epoch(new Epoch.Age(age, age - disturbedAge, youth), calm);
        double rate = 2 * traffic.sectionRate() + traffic.orderRate();
        quietEpochs = rate * thrift() < QUIET_RATE ? quietEpochs + 1 : 0;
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

  private void epoch(Epoch.Age age, boolean calm) throws IOException {
    Epoch epoch =
        calm
            ? Epoch.calm(traffic, age, thrift())
            : Epoch.of(traffic, age, session.counts.canRest(), thrift());
    if (epoch.thinnedNanos() > 0) {
      thin(epoch.thinnedNanos(), calm, age.stretch() > 1);
    }
    long from = System.nanoTime();
    long orders = session.translator.orders;
    session.counts.resume();
    windows.begin(WindowKind.COUNT);
    session.pass(epoch.countedNanos(), COUNTING_TICK);
    if (!session.goesOn()) {
      return;
    }
    windows.begin(WindowKind.TIMING);

    double sectionRate = windows.lastSections * SECOND / windows.lastNanos;
    checkRecovery();
    // A solo's pace says little about code that is about to be replaced.
    boolean compiling = windows.disturbed && windows.lastCompilerShare > 3 * CALM_COMPILERS;
    long timedFrom = windows.startedAt;
    session.sleep(Epoch.timingNanos(sectionRate));
    long timedTo = System.nanoTime();
    if (solo && !compiling) {
      soloWindows.runIfUseful(epoch.countedNanos());
    }
    // Writing the timed sections takes a core for a moment, so it has a window to itself.
    windows.begin(calm ? WindowKind.THINNED : WindowKind.COUNT);
    long events = session.output.events;
    session.tick();
    session.sharing.weighWaiting(timedTo - timedFrom, timedTo);
    double orderRate = (session.translator.orders - orders) * SECOND / (windows.startedAt - from);
    traffic = new Epoch.Traffic(sectionRate, orderRate, session.output.events - events);
    List<Integer> tipped = spinHabits.review(timedTo);
    if (!traceIfNeeded(WindowKind.COUNT)) {
      SpinRepair.run(session, tipped);
    }
  }

  private void thin(long nanos, boolean calm, boolean lengthened) throws IOException {
    windows.begin(WindowKind.THINNED);
    boolean rests = session.counts.canRest() && (calm || (lengthened && !windows.disturbed));
    if (rests) {
      session.counts.rest();
    }
    List<Member> members = session.roster.members;
    int threads = members.size();
    // A new thread has no pace yet to estimate its counts from.
    session.pass(
        nanos,
        COUNTING_TICK,
        () -> !(rests && members.size() != threads) && !(calm && waitingRises()));
  }

  private boolean waitingRises() {
    return waitWatch.seesRise(session.roster.members.stream().filter(Member::waitsForLock).count());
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
