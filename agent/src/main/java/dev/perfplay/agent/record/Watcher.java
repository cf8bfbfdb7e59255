package dev.perfplay.agent.record;

import dev.perfplay.agent.probe.access.Code;
import java.util.List;

/** One way for an access window to see what sections read and write. */
interface Watcher {
  /** Gets ready for these sites' sections. */
  void add(List<SiteState> sites);

  /** Sees to the classes that sections have asked for, and says whether they had. */
  boolean catchUp();

  boolean isAskedFor();

  /** How many classes it has seen to. */
  int classes();

  /** The stores and calls between the site's acquire and its release. */
  List<Code> region(SiteState site);

  /** Lets the sections run for about this long. */
  void pause(long nanos);

  /** Whether its cost lies in the sections that it watches, and not in getting ready for them. */
  boolean paysBySection();

  /** Whether the site is to be left to another window. */
  boolean givesUp(SiteState site);

  /** Takes the sites that it has watched to the end. */
  void end(List<SiteState> sites);
}
