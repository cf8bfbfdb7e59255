package dev.perfplay.agent.probe;

import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/**
 * A solo window: one platform thread measures its own pace while the other contenders pause outside
 * their locks. It ends at its deadline, or as soon as that thread blocks or ends. For virtual
 * threads it is a carrier that runs alone, with whichever of them it picks up.
 */
public final class Solo {
  /** Time for the others to reach their pause, and for the caches to settle. */
  private static final long SETTLING = 400_000;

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
  private long passes;
  private long nextClockAt;

  /** The sections measured, up to the moment at which the running thread had done so many. */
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
    if (solo == null || !solo.includes(log)) {
      return;
    }
    if (solo.claims(log)) {
      passAlone(log);
    } else if (canPause) {
      solo.pause(log);
    } else {
      solo.spoiled = true;
    }
  }

  /** As {@link #pass}, if the thread is the soloist or runs on it. */
  static boolean passAlone(ThreadLog log) {
    Solo solo = current;
    if (solo == null || solo.soloist != log.platform) {
      return false;
    }
    if (!solo.over) {
      solo.follow(log);
      if (++solo.passes >= solo.nextClockAt) {
        solo.measure(log);
      }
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

  /** The section after which a virtual thread left the carrier is counted as one. */
  private void follow(ThreadLog log) {
    sections += log == running ? log.sections - runningSections : 1;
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
    nextClockAt = passes + 1 + passes * 20_000 / (now - arrived + 20_000);
    if (measuredFrom == 0) {
      if (now - arrived > SETTLING) {
        spoiled = false;
        sections = 0;
        cpuAtStart = cpuTime(log);
        measuredFrom = now;
      }
    } else if (deadline - now < 50_000) {
      finish(log, now);
    }
  }

  private void finish(ThreadLog log, long now) {
    long cpu = cpuAtStart < 0 ? now - measuredFrom : cpuTime(log) - cpuAtStart;
    over = true;
    if (!spoiled && sections >= FEWEST_SECTIONS && now - deadline < SETTLING) {
      log.timed(Records.header(Records.SOLO, 0, 0), now, cpu, sections, 0, 0, null);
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
