package dev.perfplay.pthread;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.trace.EventType;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NoHarmIT {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "blocked_signals",
        "own_handlers",
        "faults",
        "signal_storm",
        "every_instruction",
        "cancellation",
        "exceptions",
        "long_jumps",
        "fork_and_exec",
        "libraries",
        "errors",
        "small_stack",
        "main_leaves_first"
      })
  void behavesAsWithoutTheRecorder(String scenario) throws IOException {
    Path program = Programs.test("harm.cpp", "-O1");
    Programs.Exit plain = Programs.run(environment -> {}, program.toString(), scenario);

    Recorded run = Recorded.of(Recorded.COMPLETE, program, scenario);

    assertThat(plain.status()).isZero();
    assertThat(plain.output()).isNotEmpty();
    assertThat(run.exit()).isEqualTo(plain);
    assertThat(run.info().complete()).isTrue();
  }

  @Test
  void aForkedChildGetsATraceOfItsOwn() throws IOException {
    String program = Programs.test("harm.cpp", "-O1").toString();
    try (NativeRecording recording = NativeRecording.prepare(NativeOptions.DEFAULT)) {
      Programs.run(recording::addTo, "sh", "-c", "'" + program + "' fork_and_exec; true");

      assertThat(recording.processes()).extracting(NativeProcess::sections).containsExactly(3L, 1L);
    }
  }

  @Test
  void anInstructionThatCannotBeSteppedRunsNatively() throws IOException {
    Recorded run = Recorded.scenario("strange_instruction");

    assertThat(run.exit().output()).isEqualTo("3\n");
    assertThat(run.describe(run.all(EventType.UNKNOWN)))
        .containsExactly("UNKNOWN an instruction that cannot run out of line");
  }

  @Test
  void aJvmIsLeftAlone() throws IOException {
    Programs.test("events.c", "-O2", "-g");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    try (NativeRecording recording = NativeRecording.prepare(NativeOptions.DEFAULT)) {
      assertThat(Programs.run(recording::addTo, java, "-version").status()).isZero();
      assertThat(recording.processes()).isEmpty();
    }
  }
}
