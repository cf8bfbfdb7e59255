package dev.perfplay.analysis.internal.survey;

import dev.perfplay.analysis.internal.section.Custody;
import dev.perfplay.analysis.internal.section.Pair;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Joins the sites that take the same lock objects into roles, across all the traces analysed. */
public final class Roles {
  private final Symbols symbols;
  private final IntArrayList parents = new IntArrayList();
  private final BitSet callerless = new BitSet();
  private final BitSet used = new BitSet();
  private final Long2IntOpenHashMap adopted = new Long2IntOpenHashMap();

  public Roles(Symbols symbols) {
    this.symbols = symbols;
  }

  /**
   * Puts the acquire's site into the role of its lock. A platform site without a caller could be
   * any {@code Hashtable} at all, so it borrows the caller of another section of the same object.
   */
  void place(Event acquire, Custody lock) {
    if (acquire.site == lock.roleSite) {
      return;
    }
    know(acquire.site);
    int anchor = lock.roleSite;
    // Ids are identity hashes. Where one stands for objects of two classes, they have collided.
    boolean collided =
        acquire.name != lock.name
            && acquire.name != 0
            && lock.name != 0
            && !lock.readWrite
            && acquire.type == EventType.ACQUIRE
            && !acquire.has(Event.AFTER_WAIT);
    if (anchor >= 0 && !collided) {
      if (callerless.get(acquire.site) && !callerless.get(anchor)) {
        acquire.site = adopt(acquire.site, anchor);
      }
      if (callerless.get(acquire.site) == callerless.get(anchor)) {
        parents.set(root(acquire.site), root(anchor));
      }
    }
    used.set(acquire.site);
    lock.roleSite = acquire.site;
    lock.name = acquire.name != 0 ? acquire.name : lock.name;
  }

  /** The sites of each role. */
  public List<int[]> all() {
    Map<Integer, IntArrayList> byRoot = new LinkedHashMap<>();
    used.stream()
        .forEach(
            site -> byRoot.computeIfAbsent(root(site), unused -> new IntArrayList()).add(site));
    return byRoot.values().stream().map(IntArrayList::toIntArray).toList();
  }

  private int adopt(int site, int anchor) {
    long key = Pair.key(site, anchor);
    int id = adopted.getOrDefault(key, -1);
    if (id < 0) {
      Site other = symbols.site(anchor);
      id = symbols.siteId(symbols.site(site).withVia(other.platform() ? other.via() : other));

      know(id);
      adopted.put(key, id);
    }
    return id;
  }

  private void know(int site) {
    while (parents.size() <= site) {
      Site known = symbols.site(parents.size());
      callerless.set(parents.size(), known.platform() && known.via() == null);

      parents.add(parents.size());
    }
  }

  private int root(int site) {
    int root = site;
    while (parents.getInt(root) != root) {
      parents.set(root, parents.getInt(parents.getInt(root)));
      root = parents.getInt(root);
    }
    return root;
  }
}
