package dev.perfplay.analysis.internal;

import dev.perfplay.analysis.Group;
import dev.perfplay.trace.Site;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Fuses unnecessary pairs whose code regions overlap into groups. */
final class Fusion {
  private final Map<Set<Scope>, List<Cluster>> byScopes = new LinkedHashMap<>();

  /** Regions can overlap only within one method, called from one place. */
  private record Scope(String method, String file, @Nullable Site via) {}

  private record Region(Scope scope, int from, int to) {
    static Region of(Site site) {
      Scope scope = new Scope(site.method(), site.file(), site.via());
      return new Region(scope, site.line(), Math.max(site.line(), site.endLine()));
    }

    boolean overlaps(Region other) {
      return scope.equals(other.scope) && from <= other.to && other.from <= to;
    }

    Region union(Region other) {
      return new Region(scope, Math.min(from, other.from), Math.max(to, other.to));
    }
  }

  private record Cluster(Region a, Region b, Set<Site> sites, double pairs, double gain) {
    @Nullable Cluster fuse(Cluster other) {
      boolean straight = a.overlaps(other.a) && b.overlaps(other.b);
      if (!straight && !(a.overlaps(other.b) && b.overlaps(other.a))) {
        return null;
      }
      Set<Site> all = new HashSet<>(sites);
      all.addAll(other.sites);
      return new Cluster(
          a.union(straight ? other.a : other.b),
          b.union(straight ? other.b : other.a),
          all,
          pairs + other.pairs,
          gain + other.gain);
    }

    long gainNanos() {
      return Math.max(0, Math.round(gain));
    }
  }

  /** Adds the unnecessary pairs of two sites. */
  void add(Site first, Site second, double pairs, double gainNanos) {
    Set<Site> sites = new HashSet<>(List.of(first, second));
    Cluster cluster = new Cluster(Region.of(first), Region.of(second), sites, pairs, gainNanos);
    Set<Scope> scopes = new HashSet<>(List.of(cluster.a.scope, cluster.b.scope));
    List<Cluster> clusters = byScopes.computeIfAbsent(scopes, unused -> new ArrayList<>());
    // A fused cluster has wider regions, which may reach one that was passed over.
    int next = 0;
    while (next < clusters.size()) {
      Cluster fused = cluster.fuse(clusters.get(next));
      if (fused == null) {
        next++;
      } else {
        clusters.remove(next);
        cluster = fused;
        next = 0;
      }
    }
    clusters.add(cluster);
  }

  /** The groups, sorted by share. */
  List<Group> groups() {
    List<Cluster> all =
        byScopes.values().stream().flatMap(List::stream).filter(c -> c.pairs >= 0.5).toList();
    double total = (double) all.stream().mapToLong(Cluster::gainNanos).sum();
    return all.stream()
        .map(
            c ->
                new Group(
                    c.sites.stream().sorted(Comparator.comparing(Site::toString)).toList(),
                    Math.round(c.pairs),
                    c.gainNanos(),
                    total == 0 ? 0 : (double) c.gainNanos() / total))
        .sorted(
            Comparator.comparingLong(Group::gainNanos)
                .thenComparingLong(Group::pairs)
                .reversed()
                .thenComparing(group -> group.sites().toString()))
        .toList();
  }
}
