package dev.perfplay.pthread.internal.convert;

import dev.perfplay.pthread.internal.names.Caller;
import dev.perfplay.pthread.internal.names.Names;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;

/** The trace's numbers for the sites and stacks of contexts and instructions. */
final class Sites {
  /** A context in the trace. Counts use the site without its {@code via}. */
  record Place(Caller caller, int site, int plainSite, int stack) {}

  private static final Place NOWHERE = new Place(Caller.UNKNOWN, 0, 0, 0);

  private final Names names;
  private final Symbols symbols;
  private final Int2ObjectMap<Place> places = new Int2ObjectOpenHashMap<>();
  private final Long2IntMap withCalls = new Long2IntOpenHashMap();
  private final Long2IntMap instructions = new Long2IntOpenHashMap();

  Sites(Regions regions, Names names, Symbols symbols) {
    this.names = names;
    this.symbols = symbols;
    LongSet wrappers = regions.wrappers();
    Map<Integer, Caller> callers = new HashMap<>();
    // All contexts of one site share a region, or the trace would take them for different sites.
    Map<Site, LongSet> reached = new HashMap<>();
    regions
        .stacks()
        .forEach(
            (context, calls) -> {
              Caller caller = Caller.of(calls, wrappers::contains, names);
              callers.put(context, caller);
              reached
                  .computeIfAbsent(caller.site().withVia(null), site -> new LongOpenHashSet())
                  .addAll(regions.reachedFrom(context));
            });
    callers.forEach(
        (context, caller) -> {
          LongSet region = reached.getOrDefault(caller.site().withVia(null), LongSet.of());
          places.put((int) context, place(caller.reaching(region, names)));
        });
  }

  Place of(long context) {
    return places.getOrDefault((int) context, NOWHERE);
  }

  Collection<Place> all() {
    return places.values();
  }

  int at(long instruction) {
    return instruction == 0
        ? 0
        : instructions.computeIfAbsent(instruction, (long pc) -> symbols.siteId(names.siteAt(pc)));
  }

  /** As {@link #at(long)}; in the system's code, with the site of the call that led there. */
  int at(long instruction, int call) {
    int site = at(instruction);
    if (call == 0 || !symbols.site(site).platform() || symbols.site(call).platform()) {
      return site;
    }
    return withCalls.computeIfAbsent(
        (long) site << 32 | call,
        (long key) -> symbols.siteId(symbols.site(site).withVia(symbols.site(call))));
  }

  private Place place(Caller caller) {
    return new Place(
        caller,
        symbols.siteId(caller.site()),
        symbols.siteId(caller.site().withVia(null)),
        symbols.stackId(caller.stack()));
  }
}
