package dev.perfplay.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.WindowKind;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the recorder spares a program of many classes, and what it must see all the same. */
class LargeProgramIT {
  private static final long SECOND = 1_000_000_000;

  @TempDir Path folder;

  @Test
  void withNoSuspectItIsSeldomTimedUntilThreadsWait() throws Exception {
    Recorded run = Jvm.CURRENT.run(folder, "", "programs.CalmAtFirst");
    long contended = run.events(EventType.MARK).get(0).time;
    List<Event> windows = run.events(EventType.WINDOW);

    assertThat(windows)
        .filteredOn(window -> window.time > contended - 3 * SECOND && window.time < contended)
        .extracting(window -> window.window)
        .containsSequence(WindowKind.TIMING, WindowKind.THINNED);
    assertThat(windows)
        .as("left alone, the rest would outlast the contention")
        .filteredOn(window -> window.time > contended && window.window == WindowKind.TIMING)
        .hasSizeGreaterThanOrEqualTo(2);
  }

  @Test
  void aLateTasksLoopHasProbesAndAFunctionsIsNeverTakenForEmpty() throws Exception {
    Recorded run = Jvm.CURRENT.run(folder, "", "programs.LateLoops");

    assertThat(run.wholeSections("task")).flatMap(run::accesses).contains("UPDATE total");
    assertThat(run.sections("function")).isNotEmpty();
    assertThat(run.wholeSections("function")).isEmpty();
  }
}
