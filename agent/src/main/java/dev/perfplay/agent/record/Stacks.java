package dev.perfplay.agent.record;

import dev.perfplay.agent.probe.Orders;
import dev.perfplay.agent.probe.Sites;
import dev.perfplay.agent.probe.StackSample;
import dev.perfplay.agent.record.Places.Place;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.Site;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Rations stack samples, and gives each event the latest one for its place. */
final class Stacks {
  private static final int MOST_REMEMBERED = 20_000;
  private static final long RATION_NANOS = 100_000_000;
  private static final int RATION = 6;

  /** Decoding stacks may take one part in this many of the time, after a first allowance. */
  private static final int TIME_PARTS = 200;

  private static final long ALLOWANCE_NANOS = 40_000_000;

  private static final int RATIONS_BETWEEN_ROUNDS = 10;
  private static final double WORTH_FRESH_STACKS = 0.002;

  /** Classes that call a synchronized method without saying when. */
  final Set<String> silentCallers = new HashSet<>();

  private final Places places;
  private final boolean complete;

  /** A lock inside the JDK is told apart by its caller, so its place goes by site and lock. */
  private final Map<Long, Place> platformLocks = new HashMap<>();

  private final Map<Long, Place> waits = new HashMap<>();
  private long lastKey;
  private @Nullable Place lastPlace;
  private int requestsLeft;
  private long rationedAt;
  private int rations;
  private long credit = ALLOWANCE_NANOS;

  Stacks(Places places, boolean complete) {
    this.places = places;
    this.complete = complete;
  }

  void placeAcquire(
      Event event, SiteState site, boolean lockIsShared, @Nullable StackSample sample) {
    int lock = (int) event.target;
    long key = (long) site.id << 32 | lock;
    if (sample != null) {
      long from = System.nanoTime();
      List<Site> frames = places.frames(sample.getStackTrace());
      Place sampled = places.ofAcquire(site.id, frames);
      charge(from);
      site.stack = sampled.stack();
      if (site.platform) {
        remember(platformLocks, key, sampled);
        lastKey = 0;
      }
      if (event.has(Event.ESTIMATED_WAIT) && lockIsShared && frames.size() > 1 && site.waits > 0) {
        silentCallers.add(frames.get(1).method().substring(0, frames.get(1).method().indexOf('#')));
      }
    }
    if (!site.platform) {
      event.site = places.lockSite(site.id);
      event.stack = site.stack;
      return;
    }
    if (key != lastKey) {
      lastKey = key;
      lastPlace = lockIsShared || sample != null ? platformLocks.get(key) : null;
    }
    Place place = lastPlace;
    event.site = place == null ? places.lockSite(site.id) : place.site();
    event.stack = place == null ? 0 : place.stack();
    int slot = lock & (Sites.STACK_WANTED.length - 1);
    if (place == null
        && lockIsShared
        && (site.waits > 0 || complete)
        && Sites.STACK_WANTED[slot] != lock
        && requestsLeft > 0) {
      requestsLeft--;
      Sites.STACK_WANTED[slot] = lock;
    }
  }

  void placeWait(Event event, long key, @Nullable StackSample sample) {
    if (sample != null) {
      long from = System.nanoTime();
      remember(waits, key, places.ofWait(places.frames(sample.getStackTrace())));
      charge(from);
    }
    Place place = key == 0 ? null : waits.get(key);
    if (place != null) {
      event.site = place.site();
      event.stack = place.stack();
    }
  }

  void ration(List<SiteState> shared, long now) {
    if (rations > 0 && now - rationedAt < RATION_NANOS) {
      return;
    }
    credit = Math.min(ALLOWANCE_NANOS, credit + (rations == 0 ? 0 : now - rationedAt) / TIME_PARTS);
    rationedAt = now;
    // Out of credit, only the first stack of a place is taken, since a finding needs that one.
    boolean fresh = credit > 0 || complete;
    requestsLeft = Orders.stackQuota = fresh ? RATION * 2 : 1;
    Sites.longWaitStacks = fresh ? RATION : 0;
    boolean newRound = rations++ % RATIONS_BETWEEN_ROUNDS == 0 && fresh;
    if (newRound) {
      Arrays.fill(Orders.SAMPLED_PLACES, 0);
    }
    int left = RATION;
    for (SiteState site : shared) {
      boolean contended = site.waitingShare > WORTH_FRESH_STACKS && (fresh || site.stack == 0);
      if (complete || (contended && left-- > 0)) {
        Sites.STACK_QUOTA[site.id] = 2;
      } else if (newRound && site.waits > 0 && site.stack == 0) {
        Sites.STACK_QUOTA[site.id] = 1;
      }
    }
  }

  /** A longer time than this was spent waiting for a core. */
  private void charge(long from) {
    credit -= Math.min(System.nanoTime() - from, 1_000_000);
  }

  private static void remember(Map<Long, Place> places, long key, Place place) {
    if (places.size() == MOST_REMEMBERED) {
      places.clear();
    }
    places.put(key, place);
  }
}
