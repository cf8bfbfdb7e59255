package dev.perfplay.pthread.internal.convert;

import dev.perfplay.pthread.internal.names.Caller;
import dev.perfplay.pthread.internal.names.Names;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.TraceInfo;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Keeps in a trace's properties where its sites lie in the binaries, to find them in a later run.
 */
public final class CallSites {
  private CallSites() {}

  /** A line {@code OFFSET PATH} for the return address of each call at these sites. */
  public static String of(TraceInfo trace, Collection<Site> sites) {
    return sites.stream().map(site -> trace.text(key(site))).collect(Collectors.joining());
  }

  static Map<String, String> properties(Collection<Sites.Place> places, Names names) {
    Map<String, Set<String>> calls = new TreeMap<>();
    for (Sites.Place place : places) {
      Caller caller = place.caller();
      names
          .binaryAt(caller.address())
          .map(b -> Long.toHexString(b.offsetOf(caller.address() + 1)) + " " + b.path() + "\n")
          .ifPresent(
              line -> calls.computeIfAbsent(key(caller.site()), k -> new TreeSet<>()).add(line));
    }
    Map<String, String> properties = new TreeMap<>();
    calls.forEach((key, lines) -> properties.put(key, String.join("", lines)));
    return properties;
  }

  private static String key(Site site) {
    return "calls." + site + (site.via() == null ? "" : "<" + site.via());
  }
}
