package dev.perfplay.replay;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Kendo's order of all acquires. A thread's logical clock counts its accesses and lock operations,
 * the thread with the lowest clock goes next, and one that was held up resumes at the clock of the
 * thread that let it go. No recorded time enters, so every run on one input gives the same order.
 */
final class LogicalOrder {
  private static final class Runner {
    final int lane;
    final IntArrayList steps;
    int position;
    long clock;

    Runner(int lane, IntArrayList steps) {
      this.lane = lane;
      this.steps = steps;
    }

    int step() {
      return position < steps.size() ? steps.getInt(position) : Script.NO_STEP;
    }
  }

  private final Script script;
  private final Causes causes;
  private final Locking locking;
  private final Edges order = new Edges();
  private final BitSet done = new BitSet();
  private final PriorityQueue<Runner> ready =
      new PriorityQueue<>(
          Comparator.<Runner>comparingLong(runner -> runner.clock)
              .thenComparingInt(runner -> runner.lane));

  /** By the step that they wait for. */
  private final Int2ObjectOpenHashMap<List<Runner>> waiting = new Int2ObjectOpenHashMap<>();

  /** For each lock its latest exclusive hold, then the latest shared one of each thread since. */
  private final Int2ObjectOpenHashMap<List<Hold>> holders = new Int2ObjectOpenHashMap<>();

  private int latestAcquire = Script.NO_STEP;

  LogicalOrder(Script script, Causes causes, Locking locking) {
    this.script = script;
    this.causes = causes;
    this.locking = locking;
  }

  Edges compute() throws ReplayException {
    for (int lane = 0; lane < script.lanes.size(); lane++) {
      ready.add(new Runner(lane, script.lanes.get(lane).steps()));
    }
    while (!ready.isEmpty()) {
      Runner runner = ready.remove();
      if (runner.step() == Script.NO_STEP) {
        continue;
      }
      int obstacle = obstacle(runner.step());
      if (obstacle == Script.NO_STEP) {
        take(runner);
      } else {
        waiting.computeIfAbsent(obstacle, step -> new ArrayList<>()).add(runner);
      }
    }
    if (!waiting.isEmpty()) {
      var stuck = new Stuck(script);
      waiting.forEach((cause, runners) -> runners.forEach(r -> stuck.waits(r.step(), cause)));
      throw stuck.exception();
    }
    return order;
  }

  /** A step that has yet to happen before this one can. */
  private int obstacle(int step) {
    for (int i = 0; i < causes.count(step); i++) {
      if (!done.get(causes.get(step, i))) {
        return causes.get(step, i);
      }
    }
    for (Hold holder : excluding(step)) {
      if (!done.get(holder.releaseStep)) {
        return holder.releaseStep;
      }
    }
    return Script.NO_STEP;
  }

  private void take(Runner runner) {
    int step = runner.step();
    Action action = script.action.get(step);
    if (action == Action.ACQUIRE) {
      acquire(step);
    }
    done.set(step);
    runner.position++;
    // How often a thread rests or is woken depends on timing, so those steps do not count.
    runner.clock += action == Action.ORDER || action == Action.IDLE ? 0 : 1;
    ready.add(runner);
    List<Runner> freed = waiting.remove(step);
    if (freed != null) {
      freed.forEach(other -> other.clock = Math.max(other.clock, runner.clock));
      ready.addAll(freed);
    }
  }

  private void acquire(int step) {
    if (latestAcquire != Script.NO_STEP) {
      order.add(latestAcquire, step);
    }
    latestAcquire = step;
    excluding(step).forEach(holder -> order.add(holder.releaseStep, step));
    Hold hold = script.hold(step);
    int lane = script.lane.getInt(step);
    List<Hold> latest = holdersOf(hold);
    latest.removeIf(h -> !hold.shared || (h.shared && script.lane.getInt(h.acquireStep) == lane));
    latest.add(hold);
  }

  private List<Hold> excluding(int step) {
    if (locking.isUlcpFree() || script.action.get(step) != Action.ACQUIRE) {
      return List.of();
    }
    Hold hold = script.hold(step);
    return holdersOf(hold).stream().filter(other -> !(hold.shared && other.shared)).toList();
  }

  private List<Hold> holdersOf(Hold hold) {
    return holders.computeIfAbsent(hold.lock, lock -> new ArrayList<>(1));
  }
}
