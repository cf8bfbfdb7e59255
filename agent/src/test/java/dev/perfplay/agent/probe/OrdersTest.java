package dev.perfplay.agent.probe;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class OrdersTest {
  private static final long TICK = 1_000_000_000;
  private static final long LATER = TICK + 200_000_000;

  private final ThreadLog log = ThreadLogs.detached();

  @AfterEach
  void stop() {
    Switches.window = Switches.OFF;
    log.buffer.discard();
  }

  @Test
  void aThinnedWindowKeepsOnlyAWaitThatOutlastsATick() {
    Switches.window = Switches.THINNED;
    Switches.coarseNow = TICK;

    Orders.block(log, Reasons.CONDITION);
    Orders.unblock(log, LATER, 1, 1);
    assertThat(log.lastTime).as("the time of its last record").isZero();

    Orders.block(log, Reasons.CONDITION);
    Switches.coarseNow = LATER;
    Orders.unblock(log, LATER, 1, 1);
    assertThat(log.lastTime).isEqualTo(LATER);
  }
}
