package dev.perfplay.analysis.internal.timing;

import dev.perfplay.analysis.internal.section.Pair;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.WaitReason;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.BitSet;
import java.util.Collection;

/** The places where threads waited for a pool, a queue or a semaphore. */
public final class ResourceWaits {
  private static final int TOKEN_LIMIT = 1 << 16;

  private final Long2ObjectOpenHashMap<Place> places = new Long2ObjectOpenHashMap<>();
  private final Long2IntOpenHashMap signallers = new Long2IntOpenHashMap();
  private final Thinning thinning;

  /** The waits at one site for one reason. */
  public static final class Place {
    public final int site;
    public final WaitReason reason;
    public final Durations waits = new Durations();
    public final UnseenWaits unseen;
    public final BitSet threads = new BitSet();
    public int stack;

    Place(int site, WaitReason reason, Thinning thinning) {
      this.site = site;
      this.reason = reason;
      this.unseen = new UnseenWaits(thinning);
    }
  }

  public ResourceWaits(Thinning thinning) {
    this.thinning = thinning;
  }

  public Collection<Place> places() {
    return places.values();
  }

  public void signal(Event signal) {
    if (signal.has(Event.MEMORY_ORDER)) {
      return;
    }
    if (signallers.size() >= TOKEN_LIMIT) {
      signallers.clear();
    }
    signallers.put(signal.target, signal.thread);
  }

  /** Counts the wait if it was for a resource, and says whether it was. */
  public boolean add(Event wait, ThreadTimes thread) {
    boolean condition = wait.reason == WaitReason.CONDITION && wait.type == EventType.AWAIT;
    if (!condition
        && wait.reason != WaitReason.QUEUE_EMPTY
        && wait.reason != WaitReason.QUEUE_FULL
        && wait.reason != WaitReason.SEMAPHORE) {
      return false;
    }
    long key = Pair.key(wait.site, wait.reason.ordinal());
    Place place = places.get(key);
    if (place == null) {
      place = new Place(wait.site, wait.reason, thinning);
      places.put(key, place);
    }
    place.threads.set(wait.thread);
    // In a pool built on a condition, those who wait are those who give back. Where another sort
    // of thread signals, the waiter is a consumer with nothing to do.
    int signaller = signallers.get(wait.target);
    if (condition && (signaller == wait.thread || !place.threads.get(signaller))) {
      return false;
    }
    place.waits.add(wait.waited);
    place.unseen.add(wait, thread);
    place.stack = wait.stack != 0 ? wait.stack : place.stack;
    return true;
  }
}
