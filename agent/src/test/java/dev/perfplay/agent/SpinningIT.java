package dev.perfplay.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.WaitReason;
import dev.perfplay.trace.WindowKind;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The recorder leaves a monitor's waiters spinning if they spun before. */
class SpinningIT {
  private static final int STEADY = 60;

  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("dev.perfplay.agent.Jvm#all")
  void aMonitorSpinsAgainAfterItsAccessWindow(Jvm jvm) throws Exception {
    Recorded run = jvm.run(folder, "", "programs.SpinsOut");

    assertThat(run.output()).isEqualTo("lost=0\n");
    List<Event> access =
        run.events(EventType.WINDOW).stream().filter(w -> w.window == WindowKind.ACCESS).toList();
    assumeTrue(
        !access.isEmpty() && longestSpinning(run, 0, access.get(0).time) > STEADY,
        "this machine parks such waits anyway");
    assertThat(run.events(EventType.IDLE))
        .as("a practice")
        .filteredOn(idle -> idle.reason == WaitReason.RECORDER)
        .anyMatch(pause -> isDisturbedCounting(run, pause.time - pause.waited));
    assertThat(longestSpinning(run, access.get(0).time, Long.MAX_VALUE)).isGreaterThan(STEADY);
  }

  private static boolean isDisturbedCounting(Recorded run, long time) {
    List<Event> begun = run.events(EventType.WINDOW).stream().filter(w -> w.time <= time).toList();
    Event last = begun.get(begun.size() - 1);
    return last.window == WindowKind.COUNT && last.has(Event.DISTURBED);
  }

  /** The most long waits in a row that ended with the release. */
  private static int longestSpinning(Recorded run, long from, long to) {
    List<Event> acquires = run.events(EventType.ACQUIRE, "step");
    long lock = acquires.get(0).target;
    List<Event> events =
        Stream.concat(run.events(EventType.RELEASE).stream(), acquires.stream())
            .filter(event -> event.target == lock && event.time > from && event.time < to)
            .sorted(Comparator.comparingLong(event -> event.time))
            .toList();
    int longest = 0;
    int streak = 0;
    long released = 0;
    for (Event event : events) {
      if (event.type == EventType.RELEASE) {
        released = event.time;
      } else if (event.waited > 4_000) {
        streak = event.time - released < 2_000 ? streak + 1 : 0;
        longest = Math.max(longest, streak);
      }
    }
    return longest;
  }
}
