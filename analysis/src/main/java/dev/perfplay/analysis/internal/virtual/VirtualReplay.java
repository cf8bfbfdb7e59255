package dev.perfplay.analysis.internal.virtual;

import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.analysis.internal.section.Pair;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Replays one timed window. Work keeps its length, so all it needs for a thread is its lead: how
 * far ahead of the recording it is. The original order gives back the recorded times, and needs no
 * replay.
 */
final class VirtualReplay {
  private static final int TOKEN_LIMIT = 1 << 19;

  private final LockOrder order;
  private final Long2LongOpenHashMap gains;
  private final Int2ObjectOpenHashMap<Runner> runners = new Int2ObjectOpenHashMap<>();
  private final Long2ObjectLinkedOpenHashMap<Moment> tokens = new Long2ObjectLinkedOpenHashMap<>();

  /** A point in time, as recorded and as replayed. */
  private static class Moment {
    long recorded = -1;
    long replayed;
  }

  /** A thread, with the moment of its latest step. */
  private static final class Runner extends Moment {
    long lead;
    boolean ended;

    /** The section whose release was its latest step. */
    @Nullable Hold released;
  }

  /**
   * @param id a positive number that no other replay of the run has
   * @param gains receives the gains of unnecessary pairs, by the {@link Pair#key} of their sites
   */
  VirtualReplay(int id, ReplayRules rules, Long2LongOpenHashMap gains) {
    this.order = new LockOrder(id, rules);
    this.gains = gains;
  }

  void acquire(Hold hold) {
    Runner runner = runner(hold.thread);
    hold.leadBefore = runner.lead;
    long handOff = hold.wasBlocked() ? hold.acquired - hold.freedAt : 0;
    step(
        runner,
        hold.arrival(),
        hold.acquired,
        order.readyAt(hold, hold.arrival() - runner.lead),
        handOff);
    hold.replayAcquired = runner.replayed;
  }

  void release(Hold hold) {
    Runner runner = runner(hold.thread);
    step(runner, hold.released, hold.released, 0, 0);
    hold.replayReleased = runner.replayed;
    runner.released = hold;
    order.release(hold);
  }

  void synchronise(Steps.Kind kind, int thread, long time, long waited, long target) {
    Runner runner = runner(thread);
    Moment cause = causeOf(kind, target);
    if (cause == null) {
      step(runner, time, time, 0, 0);
    } else if (cause.recorded > time - waited) {
      step(runner, time - waited, time, cause.replayed, time - cause.recorded);
    } else {
      step(runner, time, time, cause.replayed, 0);
    }
    switch (kind) {
      case END -> runner.ended = true;
      case FORK -> {
        Runner child = runner((int) target);
        child.lead = child.recorded < 0 ? runner.lead : child.lead;
      }
      case SIGNAL -> signal(target, runner);
      default -> {}
    }
  }

  /** Ends the replay, and returns how much sooner than recorded its last step came. */
  long finish() {
    long recorded = 0;
    long replayed = 0;
    for (Runner runner : runners.values()) {
      if (runner.recorded >= 0) {
        arrive(runner, runner.recorded);
        recorded = Math.max(recorded, runner.recorded);
        replayed = Math.max(replayed, runner.replayed);
      }
    }
    return recorded - replayed;
  }

  /** How far ahead of the recording the thread is now. */
  long leadOf(int thread) {
    Runner runner = runners.get(thread);
    return runner == null ? 0 : runner.lead;
  }

  private @Nullable Moment causeOf(Steps.Kind kind, long target) {
    if (kind == Steps.Kind.AWAIT) {
      return tokens.get(target);
    }
    Runner child = kind == Steps.Kind.JOIN ? runners.get((int) target) : null;
    return child != null && child.ended ? child : null;
  }

  private void signal(long token, Runner runner) {
    Moment moment = tokens.getAndMoveToLast(token);
    if (moment == null) {
      moment = tokens.size() < TOKEN_LIMIT ? new Moment() : tokens.removeFirst();
      tokens.put(token, moment);
    }
    moment.recorded = runner.recorded;
    moment.replayed = runner.replayed;
  }

  /** The thread reaches an event at {@code arrival}, and was through it at {@code time}. */
  private void step(Runner runner, long arrival, long time, long ready, long handOff) {
    arrive(runner, arrival);
    long replayedArrival = arrival - runner.lead;
    runner.recorded = time;
    runner.replayed = ready > replayedArrival ? ready + handOff : replayedArrival;
    runner.lead = time - runner.replayed;
  }

  /** A pair's gain is known once both its threads have arrived somewhere after their release. */
  private void arrive(Runner runner, long arrival) {
    Hold hold = runner.released;
    if (hold == null) {
      return;
    }
    runner.released = null;
    hold.nextArrival = Math.max(0, arrival);
    hold.replayNextArrival = arrival - runner.lead;
    for (Pair pair = hold.pending; pair != null; pair = pair.nextPending) {
      addGain(pair);
    }
    for (Pair pair = hold.pairs; pair != null; pair = pair.sibling) {
      if (pair.kind == null || !pair.kind.isUlcp()) {
        continue;
      }
      if (pair.first.nextArrival >= 0) {
        addGain(pair);
      } else {
        pair.nextPending = pair.first.pending;
        pair.first.pending = pair;
      }
    }
    hold.pairs = hold.pending = null;
  }

  private void addGain(Pair pair) {
    Hold first = pair.first;
    Hold second = pair.second;
    // Timed sections lack most of their order, so leads drift apart: there the two start level.
    long secondLead = first.window.isComplete() ? first.leadBefore : second.leadBefore;
    long recorded = Math.max(first.nextArrival, second.nextArrival);
    long replayed =
        Math.max(first.replayNextArrival + first.leadBefore, second.replayNextArrival + secondLead);
    gains.addTo(Pair.key(first.site, second.site), recorded - replayed);
  }

  private Runner runner(int thread) {
    Runner runner = runners.get(thread);
    if (runner == null) {
      runner = new Runner();
      runners.put(thread, runner);
    }
    return runner;
  }
}
