package dev.perfplay.replay;

import java.util.Arrays;
import java.util.List;

/**
 * Tells a replay that cannot go on from one that is slow. It is stuck when no thread has moved
 * since the last look and each waits for a step that another has not reached, so no timeout is
 * guessed.
 */
final class Watchdog {
  private final Script script;
  private final Plan plan;
  private final Progress progress;
  private final List<Player> players;
  private int[] steps = new int[0];

  Watchdog(Plan plan, Progress progress, List<Player> players) {
    this.script = plan.script();
    this.plan = plan;
    this.progress = progress;
    this.players = players;
  }

  void check() throws ReplayException {
    int[] before = steps;
    steps = snapshot();
    if (!Arrays.equals(before, steps)) {
      return;
    }
    var stuck = new Stuck(script);
    boolean anyWaits = false;
    for (int step : steps) {
      if (step != Script.NO_STEP) {
        int obstacle = obstacle(step);
        if (obstacle == Script.NO_STEP) {
          return;
        }
        stuck.waits(step, obstacle);
        anyWaits = true;
      }
    }
    if (anyWaits && Arrays.equals(steps, snapshot())) {
      throw stuck.exception();
    }
  }

  private int[] snapshot() {
    return players.stream().mapToInt(Player::step).toArray();
  }

  private int obstacle(int step) {
    for (int i = 0; i < plan.causes().count(step); i++) {
      if (!progress.isDone(plan.causes().get(step, i))) {
        return plan.causes().get(step, i);
      }
    }
    if (plan.locking() == Locking.RECORDED && script.action.get(step) == Action.ACQUIRE) {
      Hold wanted = script.hold(step);
      for (Hold other : script.holds) {
        if (other.lock == wanted.lock && !(other.shared && wanted.shared) && isOpen(other)) {
          return other.releaseStep;
        }
      }
    }
    return Script.NO_STEP;
  }

  private boolean isOpen(Hold hold) {
    int at = steps[script.lane.getInt(hold.acquireStep)];
    return hold.acquireStep < at && at <= hold.releaseStep;
  }
}
