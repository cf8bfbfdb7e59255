package dev.perfplay.agent.record;

import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The stores and calls in a lock's regions that no traced section reached. */
final class NeverRan {
  private NeverRan() {}

  static List<Code> in(Watcher watcher, SiteState site) {
    List<Code> region = site.everSettled ? watcher.region(site) : List.of();
    // A finally block is compiled twice, so a line counts as run if any copy of it was.
    Set<String> done = new HashSet<>();
    for (Code code : region) {
      if (code.ran) {
        done.add(code.line + code.name);
      }
    }
    List<Code> cold = new ArrayList<>();
    for (Code code : region) {
      if (done.add(code.line + code.name)) {
        cold.add(code);
      }
    }
    return cold;
  }

  static void write(Session session, Watcher watcher, List<SiteState> sites) {
    for (SiteState site : sites) {
      for (Code code : in(watcher, site)) {
        Event event = session.output.own(EventType.NEVER_RAN, System.nanoTime());
        event.target = session.places.lockSite(site.id);
        event.site = session.places.codeSite(code.id);
        event.name = session.places.codeName(code.id);
        session.output.write();
      }
    }
  }
}
