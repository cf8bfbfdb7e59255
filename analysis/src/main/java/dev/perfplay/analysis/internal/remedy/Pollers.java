package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.internal.timing.SiteTimes;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Finds the sites of a role at which threads poll, and what that costs. */
public final class Pollers {
  /** Where no change was seen, a site polls if nearly all its sections see nothing new. */
  private static final double NEARLY_ALL = 0.95;

  private static final double MOST = 0.5;

  private Pollers() {}

  /**
   * The polling at one site of the role, if there is any.
   *
   * @param scale how many sections of the run each timed one stands for
   */
  public static Optional<Finding.Polling> at(
      int site, RoleEvidence role, SiteTimes times, long sections, double scale) {
    long known = role.known(site);
    double unchanged =
        (double) role.sum(s -> s == site, seen -> seen.unchanged) / (double) Math.max(1, known);
    long left = role.sum(s -> s == site, seen -> seen.leftOnChange);
    long stayed = role.sum(s -> s == site, seen -> seen.stayedOnChange);
    Set<String> watched = new TreeSet<>();
    for (RoleEvidence.Seen at : role.seen()) {
      if (at.site() == site) {
        at.sections()
            .watchedNames
            .forEach(name -> watched.add(name == 0 ? "memory" : role.symbols().name(name)));
      }
    }
    boolean seenToEnd = left > 2 * stayed && unchanged >= MOST;
    boolean looksLikeIt =
        left + stayed == 0 && unchanged >= NEARLY_ALL && awaitsAnother(site, role, times);
    if (watched.isEmpty() || !(seenToEnd || looksLikeIt)) {
      return Optional.empty();
    }
    long busy =
        times.holds.totalNanos() - times.idleNanos + times.repeatGapNanos - times.repeatIdleNanos;
    return Optional.of(
        new Finding.Polling(
            role.symbols().site(site),
            List.copyOf(watched),
            Math.round(unchanged * (double) sections),
            Math.round(unchanged * scale * (double) Math.max(0, busy))));
  }

  /**
   * An access window may be over before the awaited write comes. Then polling shows as a loop that
   * does little but take the lock or sleep, beside a site that no window caught.
   */
  private static boolean awaitsAnother(int site, RoleEvidence role, SiteTimes times) {
    double between = (double) (times.repeatGapNanos - times.repeatIdleNanos);
    boolean tight =
        between <= 2.0 * (double) times.holds.totalNanos() || times.repeatIdleNanos > 4 * between;
    return tight
        && (double) times.repeats >= MOST * (double) times.holds.count()
        && role.namesAt(site, false).size() <= 2
        && Arrays.stream(role.sites()).anyMatch(other -> other != site && role.known(other) == 0);
  }
}
