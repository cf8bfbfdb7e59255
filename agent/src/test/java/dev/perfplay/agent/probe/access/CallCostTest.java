package dev.perfplay.agent.probe.access;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CallCostTest {
  private final Code code = new Code(1, "method", 1, 1);

  @Test
  void onlyWorkThatGrowsWithItsArgumentsIsTimed() {
    assertThat(steps(Long.class, "valueOf", "(J)Ljava/lang/Long;")).isEqualTo(CallCost.TRIVIAL);
    assertThat(steps(String.class, "length", "()I")).isEqualTo(CallCost.TRIVIAL);
    assertThat(steps(String.class, "getBytes", "()[B")).isEqualTo(CallCost.LINEAR);
    assertThat(steps(String.class, "matches", "(Ljava/lang/String;)Z")).isEqualTo(CallCost.TIMED);
    assertThat(steps(Long.class, "toString", "(J)Ljava/lang/String;")).isEqualTo(CallCost.LINEAR);
  }

  @Test
  void neitherLinkingNorAStallIsWork() {
    assertThat(CallCost.measuredSteps(code, 40_000)).isLessThan(1000);
    assertThat(CallCost.measuredSteps(code, 220)).isEqualTo(210);
    assertThat(CallCost.measuredSteps(code, 40_000)).isLessThan(1000);
  }

  @Test
  void aCallThatStaysSlowIsBelieved() {
    long steps = CallCost.measuredSteps(code, 220);
    for (int call = 0; call < 40; call++) {
      steps = CallCost.measuredSteps(code, 10_120);
    }
    assertThat(steps).isEqualTo(20_010);
  }

  @Test
  void onlyThePartOfABufferThatIsUsedCounts() {
    OpenCall call = new OpenCall();
    call.addArgument(new char[1024], 0);
    assertThat(call.sizeOfArguments()).isEqualTo(1024);
    call.addArgument(null, 0);
    call.addArgument(null, 50);
    assertThat(call.sizeOfArguments()).isEqualTo(50);
    call.addArgument("x".repeat(200), 0);
    assertThat(call.sizeOfArguments()).isEqualTo(250);
  }

  private static int steps(Class<?> type, String name, String descriptor) {
    return CallCost.of(Models.of(type.getName(), name, descriptor), type, name, descriptor);
  }
}
