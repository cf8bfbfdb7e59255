package dev.perfplay.agent.record;

import dev.perfplay.agent.instrument.DryRunLibrary;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Runs the access windows. A lock is first watched by dry runs, which leave the compiled code as it
 * is. Only one that they cannot follow gets probes, and only if its waiting is worth that price.
 */
final class AccessWindows {
  private static final long SECOND = 1_000_000_000;

  private final Session session;
  private final boolean eager;
  private final WindowSeries dry;
  private final WindowSeries probed;

  /**
   * @param eager the user will pay a large program's price for what would do in a small one
   */
  AccessWindows(Session session, boolean eager) {
    this.session = session;
    this.eager = eager;
    this.dry = new WindowSeries(session, 2 * SECOND);
    this.probed = new WindowSeries(session, 120 * SECOND);
  }

  /** That of a window with probes. */
  AccessPrice price() {
    return probed.price(eager);
  }

  boolean hasSuspect() {
    return Suspects.among(session.sharing.shared, price(), session.windows.mostActiveThreads);
  }

  boolean runIfNeeded() throws IOException {
    boolean ranDry = runDry();
    List<SiteState> chosen = probed.choose(sites(true), price());
    if (chosen.isEmpty() || !session.goesOn()) {
      return ranDry;
    }
    new AccessWindow(session, new ProbeWatcher(session), chosen, price(), false).run();
    probed.ended();
    return true;
  }

  private boolean runDry() throws IOException {
    AccessPrice price = dry.price(true);
    List<SiteState> chosen = dry.choose(sites(false), price);
    if (chosen.isEmpty()) {
      return false;
    }
    DryRunLibrary library = session.instrumenter.dryRunLibrary();
    if (library == null) {
      chosen.forEach(SiteState::leaveToProbes);
      return false;
    }
    Set<SiteState> worthProbes = WindowSeries.worthAWindow(chosen, price());
    Watcher watcher = new DryWatcher(session, library, site -> worthProbes.contains(site.root()));
    boolean minor = price.isHigh() && worthProbes.isEmpty() && !hasSuspect();
    new AccessWindow(session, watcher, chosen, price, minor).run();
    dry.ended();
    return true;
  }

  /** The sites of the locks that need probes, or of the others. */
  private List<SiteState> sites(boolean needProbes) {
    Set<SiteState> needy = new HashSet<>();
    for (SiteState site : session.sharing.shared) {
      if (site.needsProbes) {
        needy.add(site.root());
      }
    }
    List<SiteState> sites = new ArrayList<>();
    for (SiteState site : session.sharing.shared) {
      if (needy.contains(site.root()) == needProbes) {
        sites.add(site);
      }
    }
    return sites;
  }
}
