package dev.perfplay.replay;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** One run of a plan: its threads, locks and memory, which are all made before time starts. */
final class Stage {
  private static final long WATCH_MILLIS = 250;
  private static final long LEAD_NANOS = 2_000_000;
  private static final long LEAD_NANOS_PER_THREAD = 100_000;

  final Plan plan;
  final Pace pace = new Pace();
  final Progress progress;
  final ShadowMemory shadow;

  /** By lock, or with locksets by hold, where only the sources have one. */
  final RealLock[] locks;

  private final List<Player> players = new ArrayList<>();
  private final List<Thread> threads = new ArrayList<>();
  private final CountDownLatch go = new CountDownLatch(1);
  private final CountDownLatch finished;
  private final AtomicLong length = new AtomicLong();
  private final AtomicReference<@Nullable RuntimeException> crash = new AtomicReference<>();

  Stage(Plan plan) {
    this.plan = plan;
    Script script = plan.script();
    progress = new Progress(script.steps(), pace);
    shadow = new ShadowMemory(script);
    locks = new RealLock[hasLocksets() ? script.holds.size() : script.locks];
    for (int i = 0; i < locks.length; i++) {
      if (!hasLocksets() || script.holds.get(i).isSource) {
        locks[i] = new RealLock();
      }
    }
    script.lanes.forEach(lane -> players.add(new Player(this, lane)));
    finished = new CountDownLatch(players.size());
  }

  boolean hasLocksets() {
    return plan.locking() == Locking.DYNAMIC_LOCKSETS || plan.locking() == Locking.FULL_LOCKSETS;
  }

  /** Runs for a moment, and checks nothing. */
  void rehearse(boolean hurried) throws InterruptedException {
    try {
      begin(hurried);
      boolean unused = finished.await(WATCH_MILLIS, TimeUnit.MILLISECONDS);
    } finally {
      end();
    }
  }

  /** Runs the plan, and gives its length. */
  long perform() throws ReplayException, InterruptedException {
    try {
      begin(false);
      var watchdog = new Watchdog(plan, progress, players);
      while (!finished.await(WATCH_MILLIS, TimeUnit.MILLISECONDS) && crash.get() == null) {
        watchdog.check();
      }
    } finally {
      end();
    }
    RuntimeException failure = crash.get();
    if (failure != null) {
      throw failure;
    }
    return length.get();
  }

  private void begin(boolean hurried) {
    for (Player player : players) {
      var thread = new Thread(() -> play(player, hurried), "perfplay-replay-" + threads.size());
      thread.setDaemon(true);
      threads.add(thread);
      thread.start();
    }
    pace.startIn(LEAD_NANOS + LEAD_NANOS_PER_THREAD * threads.size());
    go.countDown();
  }

  private void play(Player player, boolean hurried) {
    pace.countAwake(1);
    try {
      go.await();
      length.accumulateAndGet(player.play(hurried), Math::max);
    } catch (CancellationException | InterruptedException e) {
      // The stage is being taken down, and whoever does that knows why.
    } catch (RuntimeException e) {
      crash.compareAndSet(null, e);
    } finally {
      pace.countAwake(-1);
      finished.countDown();
    }
  }

  private void end() throws InterruptedException {
    pace.cancel();
    go.countDown();
    threads.forEach(LockSupport::unpark);
    for (Thread thread : threads) {
      thread.join();
    }
  }
}
