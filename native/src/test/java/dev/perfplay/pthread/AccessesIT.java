package dev.perfplay.pthread;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AccessesIT {
  @Test
  void overlappingRangesShareALocation() throws IOException {
    List<Event> writes = Recorded.scenario("overlap").accesses();

    assertThat(writes).extracting(event -> event.slot).containsExactly(0L, 3L, 4L, 3L);
    assertThat(writes.get(3).previous).isEqualTo(writes.get(1).value);
  }

  @Test
  void valuesAreHashedDifferentlyInEachTrace() throws IOException {
    long first = Recorded.scenario("overlap").accesses().get(0).value;
    long second = Recorded.scenario("overlap").accesses().get(0).value;

    assertThat(first).isNotEqualTo(second).isNotEqualTo(0xE75EC2);
  }

  @Test
  void reusedMemoryIsANewLocation() throws IOException {
    Recorded run = Recorded.scenario("reuse");
    List<String> addresses = run.exit().output().lines().skip(1).toList();
    List<Event> writes = run.accesses();

    assertThat(addresses.get(0)).isEqualTo(addresses.get(1));
    assertThat(writes).hasSize(2).allMatch(e -> run.name(e).matches("heap\\(events.c:\\d+\\)\\+8"));
    assertThat(writes.get(0).target).isNotEqualTo(writes.get(1).target);
  }

  @Test
  void stackThreadLocalsConstantsAndOwnBlocksAreNotShared() throws IOException {
    Recorded run = Recorded.scenario("private_memory");

    assertThat(run.all(EventType.ACQUIRE)).hasSize(1);
    assertThat(run.describe(run.accesses())).isEmpty();
    assertThat(run.all(EventType.UNKNOWN)).isEmpty();
  }

  @Test
  void aLocalThatAnotherThreadTouchesIsShared() throws IOException {
    List<Event> writes = Recorded.scenario("lent_local").accesses();

    assertThat(writes).extracting(event -> event.thread).containsExactly(3, 1);
    assertThat(writes.get(0).slot).isEqualTo(writes.get(1).slot);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-O0", "-O2"})
  void anUpdateWhoseResultIsUsedIsAReadAndAWrite(String level) throws IOException {
    Recorded run =
        Recorded.of(Recorded.COMPLETE, Programs.test("events.c", level, "-g"), "updates");

    assertThat(run.describe(run.accesses()))
        .startsWith("UPDATE counter")
        .contains("READ counter", "READ references")
        .filteredOn(access -> access.endsWith("references") && !access.startsWith("READ"))
        .hasSize(1);
  }

  @Test
  void aWriteToADescriptorIsOpaque() throws IOException {
    Recorded run = Recorded.scenario("input_output");

    assertThat(run.describe(run.all(EventType.CALL, EventType.OPAQUE, EventType.RETURN)))
        .containsExactly("CALL write", "OPAQUE descriptor 1", "RETURN");
  }

  @Test
  void aStoreThatNeverRanIsNamed() throws IOException {
    Recorded run = Recorded.scenario("miss_path");

    assertThat(run.all(EventType.NEVER_RAN))
        .singleElement()
        .matches(event -> run.name(event).equals("a store"))
        .matches(event -> event.target == run.all(EventType.ACQUIRE).get(0).site);
  }
}
