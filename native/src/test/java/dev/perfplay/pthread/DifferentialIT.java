package dev.perfplay.pthread;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class DifferentialIT {
  @Test
  void codeDoesTheSameOutOfLine() throws IOException {
    Recorded run =
        Recorded.of(Recorded.COMPLETE, Programs.test("differential.c", "-O1", "-fno-builtin"));

    assertThat(run.exit()).isEqualTo(new Programs.Exit(0, "360 cases, 0 differ\n"));
    assertThat(run.all(EventType.ACQUIRE)).hasSize(360).allMatch(event -> event.has(Event.TRACED));
    // Otherwise the stepper let go, and the comparison was of native code with itself.
    assertThat(run.describe(run.all(EventType.UNKNOWN)))
        .allMatch(reason -> reason.endsWith("a very large range"));
  }
}
