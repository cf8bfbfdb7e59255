package dev.perfplay.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.WindowKind;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What the trace holds when the program does not come to its own end. */
class SuddenEndsIT {
  @TempDir Path folder;

  @Test
  void aHaltLosesOnlyTheLastMoments() throws Exception {
    Recorded run = Jvm.CURRENT.run(folder, "", "programs.Contends", "3000", "halt");

    assertThat(run.info().complete()).isFalse();
    List<Event> windows = run.events(EventType.WINDOW);
    assertThat(windows)
        .map(window -> window.window)
        .contains(WindowKind.TIMING, WindowKind.COUNT, WindowKind.ACCESS);
    assertThat(run.sections("block")).isNotEmpty();
  }

  @Test
  void aKilledProgramLeavesItsTrace() throws Exception {
    assertThat(signalled(Jvm.CURRENT, "KILL").exitValue()).isEqualTo(137);

    assertCutShortWithItsSections();
  }

  @Test
  void aCrashedJvmLeavesItsTrace() throws Exception {
    signalled(Jvm.CURRENT, "SEGV");

    assertThat(assertCutShortWithItsSections().output())
        .contains("A fatal error has been detected");
  }

  @ParameterizedTest
  @MethodSource("dev.perfplay.agent.Jvm#all")
  void ctrlCCutsTheRunShort(Jvm jvm) throws Exception {
    assertThat(signalled(jvm, "INT").exitValue()).isEqualTo(130);

    assertThat(assertCutShortWithItsSections().info().warnings())
        .anyMatch(warning -> warning.contains("cut short by SIGINT"));
  }

  @Test
  void aDeadlockIsInTheTraceThoughTheProgramNeverEnds() throws Exception {
    List<Event> cycle =
        Jvm.CURRENT
            .run(folder, "", "programs.Contends", "0", "deadlock")
            .events(EventType.DEADLOCKED);

    assertThat(cycle).hasSize(2);
    assertThat(cycle.get(0).value).isEqualTo(cycle.get(1).target);
    assertThat(cycle.get(1).value).isEqualTo(cycle.get(0).target);
  }

  /** A program that got the signal once its trace had grown, and that has ended. */
  private Process signalled(Jvm jvm, String signal) throws Exception {
    ProcessBuilder command =
        jvm.command(folder, "", "-XX:-CreateCoredumpOnCrash", "programs.Contends", "60000");
    // A build that runs in the background hands SIGINT down as ignored.
    command.command().addAll(0, List.of("env", "--default-signal=INT"));
    Process program = command.start();
    Path trace = new Recorded(folder).file();
    try {
      while (program.isAlive() && (!Files.exists(trace) || Files.size(trace) < 50_000)) {
        Thread.sleep(50);
      }
      new ProcessBuilder("sh", "-c", "kill -" + signal + " " + program.pid()).start().waitFor();
      assertThat(program.waitFor(3, TimeUnit.MINUTES)).as("ended in time").isTrue();
    } finally {
      program.destroyForcibly();
    }
    return program;
  }

  private Recorded assertCutShortWithItsSections() {
    Recorded run = new Recorded(folder);
    assertThat(run.info().complete()).isFalse();
    assertThat(run.sections("block")).isNotEmpty();
    return run;
  }
}
