package dev.perfplay.agent.record;

import dev.perfplay.agent.instrument.Catalog;
import dev.perfplay.agent.instrument.Instrumenter;
import dev.perfplay.agent.probe.Switches;
import java.io.IOException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** The parts of one recording, and the tick that keeps them going whatever the window. */
final class Session {
  private static final long DEADLOCK_LOOK_NANOS = 400_000_000;

  /** The recorder's thread rests this many times as long as a tick took, to stay out of the way. */
  private static final int REST_FOR_EACH_TICK = 8;

  final Catalog catalog;
  final Instrumenter instrumenter;
  final Output output;
  final Ending ending;
  final Meters meters;
  final Places places;
  final Sharing sharing;
  final Translator translator;
  final Roster roster;
  final Counts counts;
  final Windows windows;
  final Deadlocks deadlocks;

  private final Stacks stacks;
  private final BlockedThreads blockedThreads = new BlockedThreads(this);
  private final RetirementWatch retirementWatch = new RetirementWatch(this);
  private final boolean complete;
  private long drainedTo;
  private long lookedAt;
  private long tickCost;

  Session(
      Catalog catalog,
      Instrumenter instrumenter,
      Output output,
      Ending ending,
      Meters meters,
      boolean complete,
      boolean fromStart) {
    this.catalog = catalog;
    this.instrumenter = instrumenter;
    this.output = output;
    this.ending = ending;
    this.meters = meters;
    this.complete = complete;
    places = new Places(catalog, output.symbols);
    stacks = new Stacks(places, complete);
    sharing = new Sharing(catalog, complete, fromStart && !complete);
    translator = new Translator(output, places, stacks, sharing, complete);
    roster = new Roster(output, translator);
    counts = new Counts(output, sharing, places);
    windows = new Windows(output, roster, counts, meters);
    deadlocks = new Deadlocks(output, roster, places, meters);
    stacks.ration(sharing.shared, System.nanoTime());
  }

  boolean goesOn() {
    return !ending.isDue(output);
  }

  void sleep(long nanos) {
    long until = System.nanoTime() + nanos;
    for (long left = nanos; left > 0 && goesOn(); left = until - System.nanoTime()) {
      LockSupport.parkNanos(left);
      // A program that interrupts every thread must not make this one spin.
      Thread.interrupted();
    }
  }

  /** Lets time pass, with a tick after every {@code step} of it but the last. */
  void pass(long nanos, long step) throws IOException {
    pass(nanos, step, () -> true);
  }

  /** The same, but only as long as the condition holds after each tick. */
  void pass(long nanos, long step, BooleanSupplier condition) throws IOException {
    long until = System.nanoTime() + nanos;
    while (goesOn() && condition.getAsBoolean()) {
      long left = until - System.nanoTime();
      long rest =
          Math.max(step, Math.min(tickCost * REST_FOR_EACH_TICK, step * REST_FOR_EACH_TICK));
      sleep(Math.min(left, rest));
      if (left <= rest) {
        return;
      }
      tick();
    }
  }

  void tick() throws IOException {
    long now = System.nanoTime();
    Switches.coarseNow = now;
    boolean newThreads = roster.admit();
    roster.drain();
    if (complete) {
      roster.dismiss(false);
    } else {
      blockedThreads.look();
      sharing.refill(now, newThreads);
      retirementWatch.look(now);
    }
    stacks.ration(sharing.shared, now);
    if (now - lookedAt > DEADLOCK_LOOK_NANOS) {
      lookedAt = now;
      deadlocks.look(now, false);
    }
    // A record is stamped a moment before it is published, so promise only the tick before.
    output.flushIfDue(drainedTo == 0 ? output.origin : drainedTo);
    drainedTo = now;
    tickCost = System.nanoTime() - now;
  }

  /** Makes the callers of contended synchronized methods say when they ask for the lock. */
  void probeSilentCallers() {
    for (String caller : stacks.silentCallers) {
      instrumenter.probeCaller(caller);
    }
    stacks.silentCallers.clear();
  }
}
