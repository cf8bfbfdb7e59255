package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.internal.timing.SiteTimes;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Finds the sites of a role at which threads poll, and what that costs. */
public final class Pollers {
  /** Unless threads were seen to leave on a change, nearly all sections must see nothing new. */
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
    boolean awaited =
        role.fields(Field::clashes).stream().anyMatch(field -> watched.contains(field.name()))
            || (watched.size() <= 2 && !Doubts.unseenSites(role).isEmpty());
    // A poller may wait for one change after another, or for longer than an access window. Then
    // it shows only as a loop that does little but take the lock.
    boolean tight = (double) times.tightRepeats >= MOST * (double) times.holds.count();
    boolean looksLikeIt = unchanged >= NEARLY_ALL && awaited && tight;
    if (watched.isEmpty() || !(seenToEnd || looksLikeIt)) {
      return Optional.empty();
    }
    long busy = times.holds.totalNanos() - times.idleNanos + times.repeatGapNanos;
    return Optional.of(
        new Finding.Polling(
            role.symbols().site(site),
            List.copyOf(watched),
            Math.round(unchanged * (double) sections),
            Math.round(unchanged * scale * (double) Math.max(0, busy))));
  }
}
