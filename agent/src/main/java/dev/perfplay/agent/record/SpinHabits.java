package dev.perfplay.agent.record;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Follows which monitors spin their long waits out. Spins fail while the recorder lengthens holds
 * or takes a core, and HotSpot may then park that monitor's waiters for the rest of the run.
 */
final class SpinHabits {
  /** A woken waiter can be lucky, but not this often in a row. */
  private static final int STEADY = 30;

  /** A monitor that spins still parks one waiter in this many, as when a holder loses its core. */
  private static final int STRAY = 5;

  /** Later than this after a disturbance, a monitor that gives up is taken to do so by itself. */
  private static final long AFTERMATH_NANOS = 1_000_000_000;

  private static final int MOST_LOCKS = 64;

  private static final class Habit {
    int streak;

    // Since the last review.
    int waits;
    int parks;

    /** It spun steadily, and has not given that up by itself. */
    boolean spins;

    long disturbedAt;
  }

  private final Map<Integer, Habit> habits = new HashMap<>();

  /**
   * @param watchedSince when its site's first windows began, which disturb while their code is cold
   */
  void longWait(int lock, boolean spun, long watchedSince) {
    Habit habit = habits.get(lock);
    if (habit == null && spun && habits.size() < MOST_LOCKS) {
      habit = new Habit();
      habit.disturbedAt = watchedSince;
      habits.put(lock, habit);
    }
    if (habit != null) {
      habit.streak = spun ? habit.streak + 1 : 0;
      habit.spins |= habit.streak >= STEADY;
      habit.waits++;
      habit.parks += spun ? 0 : 1;
    }
  }

  /** Judges the waits since the last call, and gives the monitors that the recorder has tipped. */
  List<Integer> review(long now) {
    boolean full = habits.size() == MOST_LOCKS;
    habits.values().removeIf(habit -> habit.waits == 0 && (full || !habit.spins));
    List<Integer> tipped = new ArrayList<>();
    habits.forEach(
        (lock, habit) -> {
          if (habit.parks * STRAY > habit.waits) {
            habit.spins &= now - habit.disturbedAt < AFTERMATH_NANOS;
            if (habit.spins) {
              tipped.add(lock);
            }
          }
          habit.waits = habit.parks = 0;
        });
    return tipped;
  }

  /** Gives the monitors that spun before an access window, in which few spins can have worked. */
  List<Integer> afterAccessWindow(long now) {
    List<Integer> tipped = new ArrayList<>();
    habits.forEach(
        (lock, habit) -> {
          habit.disturbedAt = now;
          habit.waits = habit.parks = 0;
          if (habit.spins) {
            tipped.add(lock);
          }
        });
    return tipped;
  }
}
