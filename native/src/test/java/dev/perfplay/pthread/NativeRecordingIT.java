package dev.perfplay.pthread;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.Traces;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NativeRecordingIT {
  private final Path program = Programs.test("events.c", "-O2", "-g");

  @Test
  void nothingStandsInTheWayOfAnOrdinaryProgram() {
    assertThat(NativeRecording.obstacle(program.toString())).isEmpty();
    assertThat(NativeRecording.obstacle("sh")).isEmpty();
    assertThat(NativeRecording.obstacle("./build-library")).isEmpty();
  }

  @Test
  void aTraceSaysWhatElseTheCoresDid(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("run.pptrace");
    try (NativeRecording recording = NativeRecording.prepare(Recorded.COMPLETE)) {
      Programs.run(recording::addTo, "sh", "-c", "\"$0\" order && sleep 2", program.toString());
      recording.processes().get(0).writeTrace(file);
    }
    TraceInfo info = Traces.open(file).read(event -> {});

    assertThat(info.number(TraceInfo.STOLEN_PERMILLE, -1)).isBetween(0L, 1000L);
    assertThat(info.number(TraceInfo.IDLE_NANOS, -1)).isNotNegative();
  }

  @Test
  void refusesAStaticProgram() {
    Path linked = Programs.compile(Path.of("examples/01-null-lock.c"), "-static");

    assertThat(NativeRecording.obstacle(linked.toString())).get().asString().contains("statically");
  }

  @Test
  void refusesAnotherArchitecture(@TempDir Path folder) throws IOException {
    byte[] bytes = Files.readAllBytes(program);
    bytes[18] = (byte) 183; // AArch64
    Path foreign = Files.write(Files.copy(program, folder.resolve("foreign")), bytes);

    assertThat(NativeRecording.obstacle(foreign.toString())).get().asString().contains("x86-64");
  }

  @Test
  void refusesASetuidProgram(@TempDir Path folder) throws IOException {
    Path copy = Files.copy(program, folder.resolve("setuid"));
    assumeTrue(Files.getAttribute(copy, "unix:uid").equals(0), "only root can give a file away");
    Files.setAttribute(copy, "unix:uid", 65534);
    Files.setAttribute(copy, "unix:mode", 04755);

    assertThat(NativeRecording.obstacle(copy.toString())).get().asString().contains("setuid");
  }

  @Test
  void leavesOutTheLocksOfGivenSites() throws IOException {
    Recorded run = Recorded.scenario("is_really_locked");
    Site site = run.site(run.all(EventType.ACQUIRE).get(0));

    for (List<Site> sites : List.of(List.of(site), List.<Site>of())) {
      try (NativeRecording dropping = NativeRecording.withoutLocks(run.info(), sites)) {
        Programs.Exit exit = Programs.run(dropping::addTo, program.toString(), "is_really_locked");

        assertThat(exit.output()).isEqualTo(sites.isEmpty() ? "1\n" : "0\n");
        assertThat(dropping.droppedAny()).isEqualTo(!sites.isEmpty());
      }
    }
  }
}
