package dev.perfplay.analysis.predict;

import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.HashMap;
import java.util.Map;

/** Gives sites that differ only in their caller one number, since counts do not know callers. */
final class Origins {
  private final Symbols symbols;
  private final Map<Site, Integer> firstSeen = new HashMap<>();
  private final Int2IntOpenHashMap known = new Int2IntOpenHashMap();

  Origins(Symbols symbols) {
    this.symbols = symbols;
    known.defaultReturnValue(-1);
  }

  int of(int site) {
    int origin = known.get(site);
    if (origin < 0) {
      origin = firstSeen.computeIfAbsent(symbols.site(site).withVia(null), unused -> site);
      known.put(site, origin);
    }
    return origin;
  }
}
