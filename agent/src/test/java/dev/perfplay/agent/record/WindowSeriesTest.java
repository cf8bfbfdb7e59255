package dev.perfplay.agent.record;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class WindowSeriesTest {
  private static final AccessPrice SMALL_PROGRAM = new AccessPrice(10, 2, 1, false);

  private static SiteState seen(int id, boolean wrote) {
    SiteState site = new SiteState(id, false, -1, false);
    site.settle(1);
    site.wrote = wrote;
    return site;
  }

  @Test
  void aLaterWindowSparesALockThatIsKnownToWrite() {
    SiteState reader = seen(1, false);
    SiteState writer = seen(2, true);
    SiteState writersReader = seen(3, false);
    writer.link(writersReader);
    SiteState unseen = new SiteState(4, false, -1, false);

    assertThat(
            WindowSeries.stillInDoubt(
                List.of(reader, writer, writersReader, unseen), SMALL_PROGRAM))
        .containsExactly(reader, unseen);
  }

  @Test
  void aNewSiteBringsTheOthersOfItsLock() {
    SiteState writer = seen(1, true);
    SiteState unseen = new SiteState(2, false, -1, false);
    writer.link(unseen);

    assertThat(WindowSeries.stillInDoubt(List.of(writer, unseen), SMALL_PROGRAM))
        .containsExactly(writer, unseen);
  }
}
