package dev.perfplay.analysis.internal.timing;

import dev.perfplay.analysis.internal.section.Windows;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import java.util.HashMap;
import java.util.Map;

/** Scales what the timed windows saw at each site to the whole run. */
public final class Scale {
  private final BySite<SiteTimes> sites;
  private final Symbols symbols;
  private final boolean sampled;
  private final double byTime;
  private final Map<Site, Totals> totals = new HashMap<>();

  /** Over all sites that differ only in their caller. */
  private static final class Totals {
    long counted;
    long countedWhileTiming;
    long observed;
    long timed;

    double sections() {
      return (double) Math.max(counted, observed);
    }
  }

  public Scale(Timings timings, Symbols symbols, Windows windows, long spanNanos) {
    this.sites = timings.sites();
    this.symbols = symbols;
    this.sampled = windows.isSampled();
    this.byTime = Math.max(1, (double) spanNanos / (double) Math.max(1, windows.timedNanos()));
    for (int id : sites.sites().toArray()) {
      SiteTimes site = sites.get(id);
      Totals sum = totalsOf(id);
      sum.counted += site.counted;
      sum.countedWhileTiming += site.countedWhileTiming;
      sum.observed += site.observed;
      sum.timed += site.holds.count();
    }
  }

  /** How many sections of the run each timed one stands for. */
  public double ofCounts(int site) {
    Totals sum = totalsOf(site);
    long timed = Math.max(sum.timed, sum.countedWhileTiming);
    return !sampled || timed == 0 ? 1 : Math.max(1, sum.sections() / (double) timed);
  }

  /**
   * The same for time. Timing slows short sections, so by count alone threads could seem to wait
   * for longer than they ran.
   */
  public double ofTimes(int site) {
    return Math.min(ofCounts(site), byTime);
  }

  /** The sections that the run began at the site. */
  public long sections(int site) {
    SiteTimes times = sites.find(site);
    if (times == null || times.observed == 0) {
      return 0;
    }
    Totals sum = totalsOf(site);
    double share =
        sum.timed > 0
            ? (double) times.holds.count() / (double) sum.timed
            : (double) times.observed / (double) sum.observed;
    return Math.max(times.observed, sampled ? Math.round(share * sum.sections()) : 0);
  }

  public long allSections() {
    return Math.round(totals.values().stream().mapToDouble(Totals::sections).sum());
  }

  private Totals totalsOf(int site) {
    return totals.computeIfAbsent(symbols.site(site).withVia(null), unused -> new Totals());
  }
}
