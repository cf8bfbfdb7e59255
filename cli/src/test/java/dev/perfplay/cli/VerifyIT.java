package dev.perfplay.cli;

import static dev.perfplay.cli.Shell.java;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.perfplay.cli.programs.Readers;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class VerifyIT extends WithShell {
  @Test
  void measuresALockInAClassThatLoadsBeforeAgents() throws Exception {
    Path log = folder.resolveSibling("monitors.log");
    shell.environment.put("JAVA_TOOL_OPTIONS", "-Xlog:monitormismatch=info:file=" + log);
    Outcome outcome = verify(java(Readers.class, "legacy", 20_000)).expect(0);
    assertThat(outcome.err()).startsWith("perfplay: this is an experiment, for test data only");
    assertThat(log).as("methods that the JIT refuses, in the last run").isEmptyFile();
    JsonNode result = outcome.json();
    assertThat(result.at("/predicted/speedup").asDouble()).isGreaterThanOrEqualTo(1);
    assertThat(result.at("/measured/speedup").asDouble())
        .isEqualTo(
            result.at("/withLockNanos/0").asDouble() / result.at("/withoutLockNanos/0").asDouble());
    assertThat(result.at("/guardedSections").asInt()).isGreaterThanOrEqualTo(40_000);
  }

  @Test
  void refusesARareWriter() throws Exception {
    assertThat(verify(java(Readers.class, "rare-writer", 20_000)).expect(2).err())
        .contains("refusing to drop the lock", "Readers.writes")
        .doesNotContain("round 1");
  }

  @Test
  void failsIfTheProgramEndsDifferentlyWithoutItsLock() throws Exception {
    assertThat(verify(java(Readers.class, "lock", 20_000, "tell")).expect(1).err())
        .contains("0 at first, but 9 without the lock");
  }

  private Outcome verify(List<Object> program) throws Exception {
    shell.perfplay("record", "-o", "t", program).expect(0);
    return shell.perfplay(
        "verify", "t", "--finding", 1, "--rounds", 1, "--json", "-", "--", program);
  }
}
