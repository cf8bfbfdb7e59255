package dev.perfplay.cli.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.perfplay.trace.Site;
import dev.perfplay.trace.Traces;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GuardTest {
  private static final String GET = "A#get@A.java:1";

  @Test
  void writesBeforeTheLockIsWarmDoNotCount() throws IOException {
    assertThat(check(Map.of(40, "write x 0 1", 54, "unknown"), GET)).isEqualTo(100);
  }

  @ParameterizedTest
  @CsvSource({
    "write size 0 1 site=A#put@A.java:9, still write size in A.put (A.java:9)",
    "update hits add 1, still write hits",
    "opaque log, 'a call that may write, log'",
    "signal ready reason=condition, signal a condition",
    "fork helper, start or join threads",
    "unknown, are still unknown"
  })
  void oneLateWriteIsEnough(String access, String message) {
    assertThatIOException()
        .isThrownBy(() -> check(Map.of(90, access), GET))
        .withMessageContaining(message);
  }

  @Test
  void aWriterAtAnotherSiteOfTheSameLockCounts() {
    assertThatIOException()
        .isThrownBy(() -> check(Map.of(90, "write x 0 1"), "B#put@B.java:2"))
        .withMessageContaining("still write x");
  }

  @Test
  void aConditionWaitCountsWheneverItComes() {
    assertThatIOException()
        .isThrownBy(() -> check(Map.of(1, "read x 0"), GET + " flags=2"))
        .withMessageContaining("wait on its condition");
  }

  @Test
  void theMeasuredGainIsTheMedianOfTheRounds() {
    List<Long> without = List.of(10L, 10L, 10L, 10L, 10L, 10L, 10L);
    assertThat(Verification.Gain.ofRounds(List.of(90L, 15L, 14L, 2L, 16L, 13L, 17L), without))
        .isEqualTo(new Verification.Gain(1.5, 1.3, 1.7));
  }

  /** Of 100 sections the first 50 are one thread's. Those listed differ from a plain read. */
  private static long check(Map<Integer, String> special, String specialSite) throws IOException {
    StringBuilder text = new StringBuilder("perfplay-trace 1\n");
    for (int i = 0; i < 100; i++) {
      String at = i + (i < 50 || i % 2 == 1 ? " a " : " b ");
      text.append(at + "acquire L " + (special.containsKey(i) ? specialSite : GET) + "\n");
      text.append(at + special.getOrDefault(i, "read x 0") + "\n");
      text.append(at + "release L\n" + at + "write outside 0 1\n");
    }
    Guard guard = Guard.over(Traces.parse(text.toString()), List.of(Site.of("A#get", "A.java", 1)));
    guard.requireReadOnly();
    guard.requireKnown();
    return guard.seen();
  }
}
