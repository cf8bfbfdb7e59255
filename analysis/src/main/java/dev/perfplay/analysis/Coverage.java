package dev.perfplay.analysis;

import dev.perfplay.trace.Site;
import java.util.List;

/**
 * How much of a lock's use the kinds and the advice rest on.
 *
 * @param sections all sections of the run
 * @param seen those whose accesses were all recorded
 * @param unknown those that were watched, but seen only in part
 * @param reasons why, most frequent first
 */
public record Coverage(long sections, long seen, long unknown, List<Reason> reasons) {
  /** What made so many sections unknown, and where. */
  public record Reason(String what, Site site, long sections) {}
}
