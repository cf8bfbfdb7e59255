package dev.perfplay.agent.probe;

import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/**
 * A solo window: one thread measures its own pace while the other contenders pause outside their
 * locks. It ends at its deadline, or as soon as that thread blocks.
 */
public final class Solo {
  /** Time for the others to reach their pause, and for the caches to settle. */
  private static final long SETTLING = 400_000;

  private static final int FEWEST_SECTIONS = 8;

  private static volatile @Nullable Solo current;

  private final ThreadLog soloist;
  private final long deadline;
  private volatile boolean over;

  /** A contender could not pause, so the soloist was not alone. */
  private volatile boolean spoiled;

  private long arrived;
  private long measuredFrom;
  private long cpuAtStart;
  private long sectionsAtStart;
  private long passes;
  private long nextClockAt;

  private Solo(ThreadLog soloist, long deadline) {
    this.soloist = soloist;
    this.deadline = deadline;
  }

  public static void begin(ThreadLog soloist, long deadline) {
    current = new Solo(soloist, deadline);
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

  /** Called before each counted section. */
  static void pass(ThreadLog log, boolean canPause) {
    Solo solo = current;
    if (solo == null || solo.over || !log.contends || log.held.anyCounted()) {
      return;
    }
    if (solo.soloist == log) {
      passAlone(log);
    } else if (canPause) {
      solo.pause(log);
    } else {
      solo.spoiled = true;
    }
  }

  /** As {@link #pass}, if the thread is the soloist. */
  static boolean passAlone(ThreadLog log) {
    Solo solo = current;
    if (solo == null || solo.soloist != log) {
      return false;
    }
    if (!solo.over && ++solo.passes >= solo.nextClockAt) {
      solo.measure();
    }
    return true;
  }

  /** Called before a synchronized method, inside which it is too late to pause. */
  static void approach(ThreadLog log) {
    Solo solo = current;
    if (solo != null && solo.soloist != log) {
      pass(log, true);
    }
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
  private void measure() {
    long now = System.nanoTime();
    if (arrived == 0) {
      arrived = now;
    }
    // The clock costs as much as a short section, so read it about every 20 µs.
    nextClockAt = passes + 1 + passes * 20_000 / (now - arrived + 20_000);
    if (measuredFrom == 0) {
      if (now - arrived > SETTLING) {
        spoiled = false;
        sectionsAtStart = soloist.sections;
        cpuAtStart = cpuTime();
        measuredFrom = now;
      }
    } else if (deadline - now < 50_000) {
      finish(now);
    }
  }

  private void finish(long now) {
    long cpu = cpuAtStart < 0 ? now - measuredFrom : cpuTime() - cpuAtStart;
    long sections = soloist.sections - sectionsAtStart;
    over = true;
    if (!spoiled && sections >= FEWEST_SECTIONS && now - deadline < SETTLING) {
      soloist.timed(Records.header(Records.SOLO, 0, 0), now, cpu, sections, 0, 0, null);
    }
  }

  private long cpuTime() {
    soloist.busy = true;
    try {
      return Switches.cpuTime();
    } finally {
      soloist.busy = false;
    }
  }
}
