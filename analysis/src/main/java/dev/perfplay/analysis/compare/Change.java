package dev.perfplay.analysis.compare;

import dev.perfplay.analysis.compare.Snapshot.Lock;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One lock in two reports. At least one of them has it. */
public record Change(@Nullable Lock before, @Nullable Lock after) {
  /** In the order to show them in. */
  public enum Status {
    NEW,
    WORSE,
    GONE,
    BETTER,
    UNCHANGED,
    /** Its waiting is negligible in both reports. */
    MINOR;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  // Identical runs differ by less than these.
  private static final double WAIT_FACTOR = 1.5;
  private static final double WAIT_MARGIN = 0.02;
  private static final double SPEEDUP_FACTOR = 1.05;

  public Status status() {
    if (before == null || before.minor()) {
      return after == null || after.minor() ? Status.MINOR : Status.NEW;
    }
    if (after == null || after.minor()) {
      return Status.GONE;
    }
    if (costsMore(after, before) == costsMore(before, after)) {
      return Status.UNCHANGED;
    }
    return costsMore(after, before) ? Status.WORSE : Status.BETTER;
  }

  /** The lock as the later report has it, or else as the earlier one does. */
  public Lock latest() {
    return after != null ? after : Objects.requireNonNull(before);
  }

  private static boolean costsMore(Lock a, Lock b) {
    return a.waitShare() > b.waitShare() * WAIT_FACTOR + WAIT_MARGIN
        || (a.speedup().low() > b.speedup().high()
            && a.speedup().value() > b.speedup().value() * SPEEDUP_FACTOR);
  }
}
