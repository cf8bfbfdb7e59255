package dev.perfplay.agent.record;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SiteStateTest {
  private final SiteState site = new SiteState(2, false, -1, false);

  @Test
  void aSiteThatBlockedOnlyAtFirstComesToNeedNoEntry() {
    site.sections = 10_000;
    site.neededEntry();
    assertThat(site.canDoWithoutEntry()).isFalse();
    site.sections = 50_000;
    assertThat(site.canDoWithoutEntry()).isTrue();
  }

  @Test
  void aRareMissIsAwaitedForAsManyHitsAsADozenMissesTake() {
    site.spoil();
    settle(100);
    assertThat(site.awaitsSpoiledPath()).isFalse();
    site.spoil();
    settle(1100);
    assertThat(site.awaitsSpoiledPath()).isTrue();
    assertThat(site.isOftenSpoiled()).isFalse();
    settle(100);
    assertThat(site.awaitsSpoiledPath()).isFalse();
  }

  private void settle(int sections) {
    for (int i = 0; i < sections; i++) {
      site.settle(1);
    }
  }

  @Test
  void aSiteThatBlocksNowAndThenKeepsItsEntry() {
    for (int window = 1; window < 1000; window++) {
      site.sections += 100_000;
      if (window == 2 || window % 8 == 0) {
        site.neededEntry();
      }
      assertThat(window > 1 && site.canDoWithoutEntry()).as("window " + window).isFalse();
    }
  }
}
