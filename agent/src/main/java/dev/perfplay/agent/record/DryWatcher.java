package dev.perfplay.agent.record;

import dev.perfplay.agent.instrument.DryRunLibrary;
import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.agent.probe.access.TracedSections;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;

/** Watches by dry runs, and notes the locks that need probes after all. */
final class DryWatcher implements Watcher {
  private final Session session;
  private final DryRunLibrary library;
  private final Predicate<SiteState> worthProbes;
  private final List<SiteState> watched = new ArrayList<>();
  private boolean supplied;

  /** {@code worthProbes} says whether a site's lock would get a window with probes. */
  DryWatcher(Session session, DryRunLibrary library, Predicate<SiteState> worthProbes) {
    this.session = session;
    this.library = library;
    this.worthProbes = worthProbes;
    library.open();
  }

  @Override
  public void add(List<SiteState> sites) {
    for (SiteState site : sites) {
      site.probesWouldFollow = worthProbes.test(site);
      library.addSite(site.id);
      watched.add(site);
    }
  }

  @Override
  public boolean catchUp() {
    boolean any = library.supply() || supplied;
    supplied = false;
    return any;
  }

  @Override
  public boolean isAskedFor() {
    return library.isAskedFor();
  }

  @Override
  public int classes() {
    return library.classes();
  }

  @Override
  public List<Code> region(SiteState site) {
    return library.region(site.id);
  }

  /** A dry run that needs a class wakes this thread, and holds its lock until it has it. */
  @Override
  public void pause(long nanos) {
    long until = System.nanoTime() + nanos;
    for (long left = nanos; left > 0 && session.goesOn(); left = until - System.nanoTime()) {
      if (!library.isAskedFor()) {
        LockSupport.parkNanos(left);
        Thread.interrupted();
      }
      supplied |= library.supply();
    }
  }

  @Override
  public boolean paysBySection() {
    return true;
  }

  @Override
  public boolean givesUp(SiteState site) {
    return site.probesWouldFollow && hasFailed(site);
  }

  private boolean hasFailed(SiteState site) {
    for (SiteState other : watched) {
      if (other.beyondDryRuns && other.root() == site.root()) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void end(List<SiteState> sites) {
    TracedSections.accessWindow = TracedSections.accessWindow + 1;
    library.close();
    sites.forEach(site -> site.beyondDryRuns |= site.neverCaughtUp());
    watched.stream().filter(this::hasFailed).toList().forEach(SiteState::leaveToProbes);
  }
}
