package dev.perfplay.pthread.internal.convert;

import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.BitSet;

/** A set of addresses that lie close together, as a bit for each byte of each page. */
final class AddressSet {
  private static final int PAGE_BITS = 12;
  private static final int PAGE = 1 << PAGE_BITS;

  private final Long2ObjectMap<BitSet> pages = new Long2ObjectOpenHashMap<>();

  void add(long address) {
    page(address).set((int) (address % PAGE));
  }

  void addAll(long start, long end) {
    for (long at = start; at < end; at = nextPage(at)) {
      page(at).set((int) (at % PAGE), (int) Math.min(PAGE, at % PAGE + end - at));
    }
  }

  /** The first member from {@code start} on, or {@code end} if there is none before that. */
  long next(long start, long end) {
    for (long at = start; at < end; at = nextPage(at)) {
      BitSet page = pages.get(at >>> PAGE_BITS);
      int found = page == null ? -1 : page.nextSetBit((int) (at % PAGE));
      if (found >= 0) {
        return Math.min(end, at - at % PAGE + found);
      }
    }
    return end;
  }

  private BitSet page(long address) {
    return pages.computeIfAbsent(address >>> PAGE_BITS, (long key) -> new BitSet(PAGE));
  }

  private static long nextPage(long address) {
    return (address | (PAGE - 1)) + 1;
  }
}
