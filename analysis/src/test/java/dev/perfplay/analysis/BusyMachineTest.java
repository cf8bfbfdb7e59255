package dev.perfplay.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.trace.TraceInfo;
import java.io.IOException;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

class BusyMachineTest {
  private static final String ONLY_READS = "read price 1; work 50000";

  @Test
  void aGainFromARunThatLostItsCoresComesWithAWarning() throws IOException {
    assertThat(warnings(i -> ONLY_READS, 180))
        .singleElement()
        .asString()
        .contains("18% of the recording", "too high");
  }

  @Test
  void aQuietHostsShareIsNoNews() throws IOException {
    assertThat(warnings(i -> ONLY_READS, 20)).isEmpty();
  }

  @Test
  void withNoGainThereIsNothingToDoubt() throws IOException {
    assertThat(warnings(i -> Turns.chain("sum", i), 180)).isEmpty();
  }

  private static List<String> warnings(IntFunction<String> body, int stolen) throws IOException {
    return Turns.alternate("use", body)
        .property(TraceInfo.STOLEN_PERMILLE, stolen)
        .report()
        .warnings();
  }
}
