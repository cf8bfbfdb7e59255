package dev.perfplay.agent.record;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SuspectsTest {
  @ParameterizedTest
  @CsvSource({
    "8, 0.2, 0, false, false",
    "8, 0.2, 0, true, true",
    "8, 0.3, 0, false, true",
    "8, 0.3, 1, false, false",
    "8, 0.9, 1, false, true",
    "200, 1.0, 1, false, true"
  })
  void aLockOfALargeProgramIsJudgedByAllItsSites(
      int threads, double waiting, int accessWindows, boolean eager, boolean suspect) {
    SiteState first = new SiteState(1, false, -1, false);
    SiteState second = new SiteState(2, false, -1, false);
    first.link(second);
    first.waitingShare = second.waitingShare = waiting / 2;
    second.accessWindows = accessWindows;

    assertThat(
            Suspects.among(
                List.of(first, second), new AccessPrice(2000, threads, 0, eager), threads))
        .isEqualTo(suspect);
  }
}
