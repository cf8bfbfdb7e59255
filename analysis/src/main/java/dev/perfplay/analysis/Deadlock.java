package dev.perfplay.analysis;

import dev.perfplay.trace.Site;
import java.util.List;

/** A cycle of threads: each waits for a lock that the next one holds. */
public record Deadlock(List<Link> cycle) {
  /** The thread waits at the site for the lock, which the holder has. */
  public record Link(String thread, String lock, String holder, Site site, List<Site> stack) {}
}
