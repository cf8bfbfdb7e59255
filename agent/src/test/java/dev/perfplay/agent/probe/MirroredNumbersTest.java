package dev.perfplay.agent.probe;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.UpdateOp;
import dev.perfplay.trace.WaitReason;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The probes cannot see the trace's classes, so they repeat its numbers. */
class MirroredNumbersTest {
  @ParameterizedTest
  @EnumSource(names = "FUTEX", mode = EnumSource.Mode.EXCLUDE) // Only native programs have those.
  void reasonsAgree(WaitReason reason) throws ReflectiveOperationException {
    assertThat(Reasons.class.getField(reason.name()).getInt(null)).isEqualTo(reason.ordinal());
  }

  @ParameterizedTest
  @ValueSource(strings = {"TRACED", "AFTER_WAIT", "ESTIMATED_WAIT", "HOLDING", "MEMORY_ORDER"})
  void flagsAgree(String flag) throws ReflectiveOperationException {
    assertThat(Records.class.getField(flag).getInt(null))
        .isEqualTo(Event.class.getField(flag).getInt(null));
  }

  @Test
  void additionAgrees() {
    assertThat(UpdateOp.values()[Code.ADD]).isEqualTo(UpdateOp.ADD);
  }
}
