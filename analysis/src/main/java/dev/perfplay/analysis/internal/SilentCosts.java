package dev.perfplay.analysis.internal;

import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.LockSite;
import dev.perfplay.analysis.internal.remedy.Words;
import dev.perfplay.analysis.predict.Fix;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Warnings of what locks cost without making a thread wait, which no finding would show. */
final class SilentCosts {
  /** Polling is worth a warning from this share of the run. */
  private static final double WASTE = 0.01;

  private static final double MOSTLY_READERS = 0.9;

  /** A smaller gain from dropping a read lock is within the noise of sections this short. */
  private static final double READERS_SLOWED = 1.15;

  private SilentCosts() {}

  static List<String> of(Study study) {
    Stream<RoleView> kept =
        study.diagnoses.stream().filter(d -> !d.chosen.dropsLock()).map(d -> d.role);
    return Stream.concat(
            study.calm.stream().flatMap(role -> polling(role, study.wallNanos())),
            Stream.concat(kept, study.calm.stream())
                .flatMap(role -> crowdedReadLock(role, study.runs).stream()))
        .toList();
  }

  private static Stream<String> polling(RoleView role, long wallNanos) {
    return role.polling().stream()
        .filter(polling -> (double) polling.wastedCpuNanos() >= WASTE * (double) wallNanos)
        .map(SilentCosts::describe);
  }

  private static String describe(Finding.Polling polling) {
    return String.format(
        Locale.ROOT,
        "%s polls %s under a lock. No thread waited for it, but it wasted %.0f ms of CPU.",
        Words.of(polling.site()),
        Words.names(polling.fields()),
        (double) polling.wastedCpuNanos() / 1e6);
  }

  private static Optional<String> crowdedReadLock(RoleView role, List<Run> runs) {
    if (role.lock().readShare() < MOSTLY_READERS
        || role.threads() < 2
        || role.holdNanos(runs) >= Fix.READ_WRITE_LOCK_PAYS_NANOS) {
      return Optional.empty();
    }
    double gain =
        Gain.over(runs, run -> run.gain(List.of(Fix.removal(role.index())))).throughput().value();
    return role.lockSites().stream()
        .filter(site -> gain >= READERS_SLOWED)
        .max(Comparator.comparingLong(LockSite::sections))
        .map(
            site ->
                String.format(
                    Locale.ROOT,
                    "%s takes a read lock around very little work. Readers do not wait for each other, but they all write the lock's counter. Without it they would run about %.1f times as fast: publish an immutable snapshot, or read optimistically.",
                    Words.of(site.site()),
                    gain));
  }
}
