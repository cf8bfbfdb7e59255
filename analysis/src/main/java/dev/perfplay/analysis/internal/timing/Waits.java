package dev.perfplay.analysis.internal.timing;

import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.analysis.internal.section.HolderLog;
import dev.perfplay.analysis.internal.section.Pair;
import dev.perfplay.trace.Event;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Charges each wait to those who held the lock meanwhile. A party is a site with a stack. */
public final class Waits {
  private final Long2IntOpenHashMap partyIds = new Long2IntOpenHashMap();
  private final LongArrayList parties = LongArrayList.of(0);
  private final Long2ObjectOpenHashMap<KindTally> byParties = new Long2ObjectOpenHashMap<>();

  /** The nanoseconds that the waiter spent behind the holder. */
  public record Charge(
      int holderSite, int holderStack, int waiterSite, int waiterStack, KindTally nanos) {}

  void add(Hold hold) {
    HolderLog log = hold.lock.holders;
    if (log == null && !hold.wasBlocked()) {
      return;
    }
    int party = party(hold.site, hold.stack);
    for (Pair pair = hold.pairs; pair != null; pair = pair.sibling) {
      if (pair.blocking) {
        Hold holder = pair.first;
        int holderParty = party(holder.site, holder.stack);
        if (log == null && holderParty != party) {
          log = hold.lock.holders = new HolderLog();
          log.add(holderParty, holder.shared, holder.arrival(), holder.released);
        }
        charge(hold, party, holderParty, pair.kind, log);
      }
    }
    if (log != null) {
      log.add(party, hold.shared, hold.acquired, hold.released);
    }
  }

  void addFailed(Event attempt, Hold holder) {
    tally(party(holder.site, holder.stack), party(attempt.site, attempt.stack))
        .add((PairKind) null, (double) attempt.waited);
  }

  public List<Charge> charges() {
    List<Charge> charges = new ArrayList<>();
    for (Long2ObjectMap.Entry<KindTally> entry : byParties.long2ObjectEntrySet()) {
      long holder = parties.getLong(Pair.firstOf(entry.getLongKey()));
      long waiter = parties.getLong(Pair.secondOf(entry.getLongKey()));
      charges.add(
          new Charge(
              Pair.firstOf(holder),
              Pair.secondOf(holder),
              Pair.firstOf(waiter),
              Pair.secondOf(waiter),
              entry.getValue()));
    }
    return charges;
  }

  private void charge(
      Hold waiter, int party, int blocker, @Nullable PairKind kind, @Nullable HolderLog log) {
    double waited = (double) (waiter.acquired - waiter.requested);
    long overlaps = 0;
    for (int entry = 0; log != null && entry < HolderLog.CAPACITY; entry++) {
      overlaps += log.overlap(entry, waiter);
    }
    if (log == null || overlaps == 0) {
      tally(blocker, party).add(kind, waited);
      return;
    }
    for (int entry = 0; entry < HolderLog.CAPACITY; entry++) {
      long overlap = log.overlap(entry, waiter);
      if (overlap > 0) {
        int holder = log.party(entry);
        double part = waited * (double) overlap / (double) overlaps;
        tally(holder, party).add(holder == blocker ? kind : null, part);
      }
    }
  }

  private KindTally tally(int holder, int waiter) {
    return byParties.computeIfAbsent(Pair.key(holder, waiter), unused -> new KindTally());
  }

  private int party(int site, int stack) {
    long key = Pair.key(site, stack);
    int id = partyIds.get(key);
    if (id == 0) {
      id = parties.size();
      parties.add(key);
      partyIds.put(key, id);
    }
    return id;
  }
}
