package dev.perfplay.agent.probe;

import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * A solo window: one platform thread measures its own pace while the other contenders pause outside
 * their locks. It ends at its deadline, or as soon as that thread blocks or ends. For virtual
 * threads it is a carrier that runs alone, with whichever of them it picks up.
 */
public final class Solo {
  /** Time for the others to reach their pause, and for the caches to settle. */
  private static final long SETTLING = 400_000;

  /**
   * For about 2 ms after a contention, a lock can still cost tens of nanoseconds more. So where
   * sections are short enough for that to matter, only the end of the solo is measured.
   */
  private static final long LAST_PART = 900_000;

  private static final long SHORT_CYCLE = 2_000;

  private static final int FEWEST_SECTIONS = 8;
  private static final long SOLOIST = Memory.offset(Solo.class, "soloist");

  private static volatile @Nullable Solo current;

  private final long deadline;
  private final int firstNewcomer;
  private volatile @Nullable ThreadLog soloist;
  private volatile boolean over;

  /** A contender could not pause, so the soloist was not alone. */
  private volatile boolean spoiled;

  private long arrived;
  private long measuredFrom;
  private long cpuAtStart;
  private long sectionsAtStart;
  private long nextClockAt;

  /** The soloist's sections, up to the moment at which the running thread had done so many. */
  private long sections;

  private @Nullable ThreadLog running;
  private long runningSections;

  private Solo(@Nullable ThreadLog soloist, int firstNewcomer, long deadline) {
    this.soloist = soloist;
    this.firstNewcomer = firstNewcomer;
    this.deadline = deadline;
  }

  /**
   * Makes the contenders pause from their next section on.
   *
   * @param soloist null for the first contender to arrive
   * @param firstNewcomer threads from this number on contend, though no window has shown it yet
   */
  public static void begin(@Nullable ThreadLog soloist, int firstNewcomer, long deadline) {
    current = new Solo(soloist, firstNewcomer, deadline);
  }

  public static void end() {
    Solo solo = current;
    if (solo != null) {
      solo.over = true;
      current = null;
    }
  }

  static void blocking(ThreadLog log) {
    Solo solo = current;
    if (solo != null && solo.soloist == log) {
      solo.over = true;
    }
  }

  /** A task's thread seldom lives until the deadline, so what it has measured must do. */
  static void exiting(ThreadLog log) {
    Solo solo = current;
    if (solo != null && solo.soloist == log && !solo.over) {
      long now = System.nanoTime();
      if (solo.measuredFrom != 0 && now - solo.measuredFrom > SETTLING) {
        solo.follow(log);
        solo.finish(log, now);
      }
      solo.over = true;
    }
  }

  /** Called before each counted section. */
  static void pass(ThreadLog log, boolean canPause) {
    Solo solo = current;
    if (log.sections < log.aloneUntil || solo == null || !solo.includes(log)) {
      return;
    }
    if (solo.claims(log)) {
      checkIn(log);
    } else if (canPause) {
      solo.pause(log);
    } else {
      solo.spoiled = true;
    }
  }

  /**
   * As {@link #pass}, if the thread is the soloist or runs on it. Whatever a section costs here
   * beyond its count is taken for the program's work, so most sections only compare two numbers.
   */
  @ForceInline
  static boolean passAlone(ThreadLog log) {
    return log.sections < log.aloneUntil || checkIn(log);
  }

  @DontInline
  private static boolean checkIn(ThreadLog log) {
    Solo solo = current;
    if (solo == null || solo.soloist != log.platform) {
      return false;
    }
    if (!solo.over) {
      solo.follow(log);
      if (solo.sections >= solo.nextClockAt) {
        solo.measure(log);
      }
      log.aloneUntil = log.sections + solo.nextClockAt - solo.sections;
    }
    return true;
  }

  /** Called before a synchronized method, inside which it is too late to pause. */
  static void approach(ThreadLog log) {
    Solo solo = current;
    if (solo != null && solo.includes(log) && !solo.claims(log)) {
      solo.pause(log);
    }
  }

  private boolean includes(ThreadLog log) {
    return !over && (log.contends || log.number >= firstNewcomer) && !log.held.anyCounted();
  }

  private boolean claims(ThreadLog log) {
    ThreadLog platform = log.platform;
    return soloist == platform
        || (soloist == null
            && !platform.virtual
            && Memory.UNSAFE.compareAndSetReference(this, SOLOIST, null, platform));
  }

  /** Adds up the sections since the last call, which may be those of another virtual thread. */
  private void follow(ThreadLog log) {
    ThreadLog last = running;
    if (last != null) {
      sections += last.sections - runningSections;
      last.aloneUntil = 0;
    }
    running = log;
    runningSections = log.sections;
  }

  @DontInline
  private void pause(ThreadLog log) {
    long since = System.nanoTime();
    if (since - deadline < 0) {
      while (!over && System.nanoTime() - deadline < 0) {
        Pauses.nap(log);
      }
      Pauses.report(log, since);
    }
  }

  @DontInline
  private void measure(ThreadLog log) {
    long now = System.nanoTime();
    if (arrived == 0) {
      arrived = now;
    }
    // The clock costs as much as a short section, so read it about every 20 µs.
    nextClockAt = sections + 1 + sections * 20_000 / (now - arrived + 20_000);
    if (measuredFrom == 0) {
      if (now - arrived > SETTLING) {
        start(log, now);
      }
    } else if (deadline - now < 50_000) {
      finish(log, now);
    } else if (isDueToRestart(now)) {
      start(log, now);
    }
  }

  private boolean isDueToRestart(long now) {
    return deadline - measuredFrom > LAST_PART
        && deadline - now < LAST_PART
        && deadline - now > LAST_PART / 2
        && now - measuredFrom < (sections - sectionsAtStart) * SHORT_CYCLE;
  }

  private void start(ThreadLog log, long now) {
    spoiled = false;
    sectionsAtStart = sections;
    cpuAtStart = cpuTime(log);
    measuredFrom = now;
  }

  private void finish(ThreadLog log, long now) {
    long cpu = cpuAtStart < 0 ? now - measuredFrom : cpuTime(log) - cpuAtStart;
    over = true;
    long measured = sections - sectionsAtStart;
    if (!spoiled && measured >= FEWEST_SECTIONS && now - deadline < SETTLING) {
      log.timed(Records.header(Records.SOLO, 0, 0), now, cpu, measured, 0, 0, null);
    }
  }

  private static long cpuTime(ThreadLog log) {
    log.busy = true;
    try {
      return Switches.cpuTime(log.platform.thread);
    } finally {
      log.busy = false;
    }
  }
}
