package dev.perfplay.agent.record;

import dev.perfplay.agent.probe.StackSample;
import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.agent.probe.access.Shapes;
import dev.perfplay.agent.probe.access.TracedSections;
import dev.perfplay.trace.Site;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Watches with probes, which go into the classes that sections use and come out at the end. */
final class ProbeWatcher implements Watcher {
  private final Session session;

  ProbeWatcher(Session session) {
    this.session = session;
  }

  @Override
  public void add(List<SiteState> sites) {
    Set<String> classes = new HashSet<>();
    for (SiteState site : sites) {
      classes.add(session.catalog.site(site.id).className());
    }
    session.instrumenter.trace(session.instrumenter.loaded(classes));
  }

  @Override
  public boolean catchUp() {
    List<Class<?>> wanted = new ArrayList<>(Shapes.WANTED);
    wanted.forEach(Shapes.WANTED::remove);
    StackSample handOver = TracedSections.handOver;
    if (handOver != null) {
      TracedSections.handOver = null;
      List<Site> frames = session.places.frames(handOver.getStackTrace());
      String caller = frames.size() < 2 ? "#" : frames.get(1).method();
      wanted.addAll(session.instrumenter.loaded(Set.of(caller.substring(0, caller.indexOf('#')))));
    }
    return !wanted.isEmpty() && session.instrumenter.trace(wanted);
  }

  @Override
  public boolean isAskedFor() {
    return !Shapes.WANTED.isEmpty();
  }

  @Override
  public int classes() {
    return session.instrumenter.tracedClasses();
  }

  @Override
  public List<Code> region(SiteState site) {
    return session.catalog.site(site.id).region();
  }

  @Override
  public void pause(long nanos) {
    session.sleep(nanos);
  }

  @Override
  public boolean paysBySection() {
    return false;
  }

  @Override
  public boolean givesUp(SiteState site) {
    return false;
  }

  @Override
  public void end(List<SiteState> sites) {
    if (!session.ending.exiting) {
      TracedSections.accessWindow = TracedSections.accessWindow + 1;
      session.instrumenter.untrace();
    }
  }
}
