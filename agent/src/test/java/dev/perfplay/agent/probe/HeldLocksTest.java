package dev.perfplay.agent.probe;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HeldLocksTest {
  private final HeldLocks locks = new HeldLocks();

  @Test
  void aReentryIsFoundUnderAnyNumberOfOtherMonitors() {
    Object outer = new Object();
    assertThat(locks.push(outer, Held.MONITOR, 1).reentry).isFalse();
    synchronized (outer) {
      for (int depth = 0; depth < 1000; depth++) {
        assertThat(locks.push(new Object(), Held.MONITOR, 2).reentry).isFalse();
      }
      assertThat(locks.push(outer, Held.MONITOR, 3).reentry).isTrue();
    }
    assertThat(Sites.NEEDS_ENTRY).startsWith(false, true, false, true);
  }
}
