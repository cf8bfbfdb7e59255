package dev.perfplay.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.perfplay.cli.programs.Readers;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AttachIT extends WithShell {
  @Test
  void attachCanBeRepeatedEvenAfterItWasKilled() throws Exception {
    Process server = startServer();
    Shell.Running killed = shell.start(Shell.PERFPLAY, "attach", server.pid(), "--duration", "1h");
    killed.awaitOutput("recording process").process().destroyForcibly().waitFor();
    Thread.sleep(1500);

    JsonNode report =
        shell
            .perfplay("attach", server.pid(), "--duration", "2s", "-o", "t", "--json", "-")
            .expect(0)
            .json();
    assertThat(report.at("/findings/0/sites/0/method").asText()).endsWith("Readers#block");
    assertThat(report.at("/run/complete").asBoolean()).isTrue();
    assertThat(folder.resolve("t")).isNotEmptyFile();
    assertThat(server.isAlive()).isTrue();
  }

  @Test
  void aProcessThatIsNoJvmGetsNoSignal() throws Exception {
    Process sleeper = shell.start("sleep", 60).process();
    Outcome.of("attach", sleeper.pid()).expectRefusal("(sleep) is not a JVM");
    assertThat(sleeper.isAlive()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "-XX:+DisableAttachMechanism, without -XX:+DisableAttachMechanism",
    "-XX:-EnableDynamicAgentLoading, with -XX:+EnableDynamicAgentLoading"
  })
  void aJvmThatRefusesGetsTheMissingFlagNamed(String flag, String message) throws Exception {
    shell.perfplay("attach", startServer(flag).pid()).expectRefusal(message);
  }

  private Process startServer(String... flags) throws Exception {
    List<Object> command = Shell.java(Readers.class, "block", 1_000_000_000);
    return shell
        .start(command.get(0), List.of(flags), command.subList(1, command.size()))
        .awaitOutput("reading")
        .process();
  }
}
