package dev.perfplay.replay;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Says where each thread of a replay that cannot go on is waiting, and for whom. */
final class Stuck {
  private static final int MOST_SHOWN = 8;

  private final Script script;
  private final List<String> waits = new ArrayList<>();

  Stuck(Script script) {
    this.script = script;
  }

  void waits(int step, int cause) {
    String what =
        script.action.get(cause) == Action.RELEASE ? "to release the lock taken" : "to go on";
    waits.add(
        "%s waits%s for %s %s%s"
            .formatted(
                script.threadOf(step),
                script.at(step),
                script.threadOf(cause),
                what,
                script.at(cause)));
  }

  ReplayException exception() {
    // A circle of waits runs through a lock, so those waits come first.
    waits.sort(Comparator.comparing((String wait) -> !wait.contains(" to release ")));
    int shown = Math.min(MOST_SHOWN, waits.size());
    String rest = shown == waits.size() ? "" : "; and " + (waits.size() - shown) + " more";
    return new ReplayException(
        "the replay is stuck: " + String.join("; ", waits.subList(0, shown)) + rest);
  }
}
