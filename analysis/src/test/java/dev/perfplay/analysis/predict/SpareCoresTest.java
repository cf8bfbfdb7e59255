package dev.perfplay.analysis.predict;

import static dev.perfplay.analysis.predict.Script.MS;
import static dev.perfplay.analysis.predict.Script.US;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.WindowKind;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Two threads take turns for 200 ms on two cores, and the one that waits leaves its core. */
class SpareCoresTest {
  @ParameterizedTest
  @CsvSource({
    "true, 100, 2.0, 0",
    "true, 5000, 2.0, 0",
    "true, 50, 1.33, 0.25",
    "true, 0, 1.0, 0.5",
    "false, 0, 2.0, 0"
  })
  void aServerWinsBackOnlyWhatLayIdle(boolean server, long idleMillis, double gain, double left) {
    Forecast forecast = forecast(server, idleMillis, 0);

    assertThat(forecast.predict(List.of(Fix.removal(0))).throughput().value())
        .isCloseTo(gain, within(0.08));
    assertThat(forecast.leftToOthers()).isCloseTo(left, within(0.03));
    assertThat(forecast.isColdServer()).isFalse();
  }

  @Test
  void coresThatWereFullWhileTheJitRecoveredBoundNothing() {
    Forecast forecast = forecast(true, 10, Event.DISTURBED);

    assertThat(forecast.leftToOthers()).isZero();
    assertThat(forecast.isColdServer()).isTrue();
    assertThat(forecast(false, 10, Event.DISTURBED).isColdServer()).isFalse();
  }

  @Test
  void aNativeServerHasNoJitToBlame() {
    Script script = script(true, 10, Event.DISTURBED).with(TraceInfo.RECORDER, "native");

    assertThat(script.forecast().isColdServer()).isFalse();
  }

  private static Forecast forecast(boolean server, long idleMillis, int windowFlags) {
    return script(server, idleMillis, windowFlags).with(TraceInfo.RECORDER, "jvm").forecast();
  }

  private static Script script(boolean server, long idleMillis, int windowFlags) {
    Script script =
        new Script(2).with(TraceInfo.ATTACHED, server).with(TraceInfo.IDLE_NANOS, idleMillis * MS);
    script.window(0, WindowKind.TIMING).flags = windowFlags;
    script.fork(0, 2, 3);
    long end = script.contend(0, 100, 1000 * US, 0, 2, 3);
    for (int thread = 2; thread <= 3; thread++) {
      script.counted(end, thread, 100, end / 2);
      script.join(0, end, thread);
    }
    return script;
  }
}
