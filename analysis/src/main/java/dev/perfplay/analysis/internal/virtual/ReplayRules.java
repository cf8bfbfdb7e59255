package dev.perfplay.analysis.internal.virtual;

import dev.perfplay.analysis.PairKind;
import java.util.function.IntFunction;

/**
 * What a replay needs to know beyond its events.
 *
 * @param treatments for each site
 */
public record ReplayRules(IntFunction<Treatment> treatments, Kinds kinds) {
  /** Gives a kind to a pair whose accesses were not seen, from the mix of its two sites. */
  public interface Kinds {
    PairKind draw(int firstSite, int secondSite);
  }

  static ReplayRules ulcpFree(Kinds kinds) {
    return new ReplayRules(site -> Treatment.ULCP_FREE, kinds);
  }
}
