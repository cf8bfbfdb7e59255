package dev.perfplay.analysis.race;

import java.util.Arrays;

/** A vector clock: for each thread, how many of its steps are known to come before. */
final class Clock {
  private int[] steps = new int[0];

  int of(int thread) {
    return thread < steps.length ? steps[thread] : 0;
  }

  void tick(int thread) {
    makeRoom(thread + 1);
    steps[thread]++;
  }

  void include(Clock other) {
    makeRoom(other.steps.length);
    for (int thread = 0; thread < other.steps.length; thread++) {
      steps[thread] = Math.max(steps[thread], other.steps[thread]);
    }
  }

  Clock copy() {
    var copy = new Clock();
    copy.steps = steps.clone();
    return copy;
  }

  private void makeRoom(int threads) {
    if (steps.length < threads) {
      steps = Arrays.copyOf(steps, threads);
    }
  }
}
