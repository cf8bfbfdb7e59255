package dev.perfplay.agent.probe;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class QuietThreadsTest {
  private final ThreadLog log = ThreadLogs.detached();

  @AfterEach
  void wake() {
    QuietThreads.remove(log);
    Switches.endRest();
  }

  @Test
  void aMarkHoldsForOneThreadAndOneRest() {
    Switches.beginRest();
    QuietThreads.add(log);
    assertThat(QuietThreads.includeCaller()).isTrue();
    assertThat(CompletableFuture.supplyAsync(QuietThreads::includeCaller).join()).isFalse();

    Switches.endRest();
    assertThat(QuietThreads.includeCaller()).isFalse();
    QuietThreads.add(log);
    assertThat(QuietThreads.includeCaller()).isFalse();
    Switches.beginRest();
    assertThat(QuietThreads.includeCaller()).isFalse();
  }
}
