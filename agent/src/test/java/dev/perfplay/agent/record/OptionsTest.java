package dev.perfplay.agent.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OptionsTest {
  @Test
  void readsTimesSizesAndEscapes() {
    Options options = Options.parse("out=/a%2Cb/%p.pptrace,delay=1.5s,max-size=2m,include=a.b:c");

    assertThat(options.out(7)).isEqualTo("/a,b/7.pptrace");
    assertThat(options.delayNanos).isEqualTo(1_500_000_000);
    assertThat(options.maxBytes).isEqualTo(2 << 20);
    assertThat(options.scope().include()).containsExactly("a.b", "c");
  }

  @ParameterizedTest
  @ValueSource(strings = {"off", "false", "no"})
  void anyWayOfSayingNoTurnsSolosOff(String no) {
    assertThat(Options.parse("solo=" + no).solo(false)).isFalse();
    assertThat(Options.parse("solo=on").solo(true)).isTrue();
  }

  @Test
  void aChildProcessGetsAFileOfItsOwn() {
    assertThat(Options.parse(Options.parse("out=run,children,complete").forChildren()).out(7))
        .isEqualTo("run.7");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "outt=x",
        "delay=2",
        "delay=-1s",
        "max-size=big",
        "start-at=main",
        "duration=9999999999h"
      })
  void namesWhatIsWrong(String text) {
    assertThatThrownBy(() -> Options.parse(text))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(text.substring(0, text.indexOf('=')));
  }
}
