package dev.perfplay.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A deadlock or a wrong value makes a replay throw. */
@Timeout(120)
class RandomReplayTest {
  private static final int SEEDS = Integer.getInteger("perfplay.seeds", 60);
  private static final List<Schedule> SCHEDULES = List.of(Schedule.values());

  @Test
  void ulcpFreeReplayEndsWithTheRecordedValues() throws Exception {
    long checked = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Replay replay = Replay.load(RandomRun.of(seed));
      Schedule schedule = SCHEDULES.get(seed % SCHEDULES.size());
      assertEnds(replay, Schedule.ELSC, Locking.DYNAMIC_LOCKSETS, seed);
      assertEnds(replay, schedule, Locking.FULL_LOCKSETS, seed);
      checked += replay.script().cells.checkedReads();
    }
    assertThat(checked).as("reads checked").isGreaterThan(SEEDS);
  }

  @Test
  void recordedOrderEndsWithTheRecordedValues() throws Exception {
    for (int seed = 0; seed < SEEDS; seed++) {
      Schedule schedule = seed % 2 == 0 ? Schedule.ELSC : Schedule.MEM;
      assertEnds(Replay.load(RandomRun.of(seed)), schedule, Locking.RECORDED, seed);
    }
  }

  private static void assertEnds(Replay replay, Schedule schedule, Locking locking, int seed) {
    assertThatCode(() -> replay.run(schedule, locking, 1))
        .as("seed %d, %s, %s", seed, schedule, locking)
        .doesNotThrowAnyException();
  }
}
