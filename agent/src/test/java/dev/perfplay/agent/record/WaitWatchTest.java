package dev.perfplay.agent.record;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WaitWatchTest {
  private final WaitWatch watch = new WaitWatch();

  private List<Boolean> look(int... waiters) {
    return IntStream.of(waiters).mapToObj(watch::seesRise).toList();
  }

  @Test
  void oneWaiterThatLastsIsARiseWhereThereWasNone() {
    look(new int[100]);

    assertThat(look(1, 1, 0, 1, 1)).containsOnly(false);
    assertThat(look(1)).containsExactly(true);
  }

  @Test
  void whereSomeAlwaysWaitItTakesMore() {
    assertThat(look(IntStream.range(0, 100).map(i -> 1 + i % 2).toArray())).containsOnly(false);

    assertThat(look(3, 3, 3, 3)).containsOnly(false);
    assertThat(look(7, 7, 7)).containsExactly(false, false, true);
  }
}
