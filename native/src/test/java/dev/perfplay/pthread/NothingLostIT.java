package dev.perfplay.pthread;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.WindowKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NothingLostIT {
  private static final long BUSY_SECTIONS = 3_000_000;

  private static long counted(Recorded run) {
    return run.all(EventType.COUNT).stream().mapToLong(event -> event.count).sum();
  }

  @ParameterizedTest
  @ValueSource(strings = {"killed", "crashed", "interrupted"})
  void aSuddenEndLosesNoSection(String scenario) throws IOException {
    Recorded run = Recorded.scenario(scenario);

    assertThat(run.exit().status()).isGreaterThan(128);
    assertThat(run.info().complete()).isFalse();
    assertThat(run.all(EventType.RELEASE)).hasSize(100);
    assertThat(counted(run)).isEqualTo(100);
  }

  @Test
  void namesTheCycleOfADeadlock() throws IOException {
    Recorded run = Recorded.scenario("deadlock");

    assertThat(run.all(EventType.DEADLOCKED))
        .extracting(e -> e.target + " " + run.site(e).method() + " " + run.name(e) + " " + e.value)
        .containsExactlyInAnyOrder("3 forwards other 4", "4 backwards lock 3");
  }

  @Test
  void windowsCountEverySectionAndRecordFew() throws IOException {
    Recorded run =
        Recorded.of(NativeOptions.DEFAULT, Programs.test("events.c", "-O2", "-g"), "busy");
    List<Event> acquires = run.all(EventType.ACQUIRE);

    assertThat(counted(run)).isEqualTo(BUSY_SECTIONS);
    assertThat(run.all(EventType.END).stream().mapToLong(e -> e.count).sum())
        .isEqualTo(BUSY_SECTIONS);
    assertThat((long) acquires.size()).isLessThan(BUSY_SECTIONS / 3);
    assertThat(run.all(EventType.WINDOW))
        .extracting(event -> event.window)
        .contains(WindowKind.ACCESS, WindowKind.TIMING, WindowKind.COUNT);
  }

  @Test
  void thinsOutToStayBelowTheSizeLimit() throws IOException {
    long limit = 1 << 20;
    Path program = Programs.test("events.c", "-O2", "-g");
    Recorded run = Recorded.of(new NativeOptions(true, limit, true, ""), program, "busy");

    assertThat(Files.size(run.file())).isLessThan(limit);
    assertThat(run.info().complete()).isTrue();
    assertThat(run.info().warnings()).anyMatch(warning -> warning.contains("size limit"));
    assertThat(counted(run)).isEqualTo(BUSY_SECTIONS);
  }
}
