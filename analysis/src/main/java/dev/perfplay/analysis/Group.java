package dev.perfplay.analysis;

import dev.perfplay.trace.Site;
import java.util.List;

/** Unnecessary pairs whose code regions overlap, and their share of the gain of all groups. */
public record Group(List<Site> sites, long pairs, long gainNanos, double share) {}
