package dev.perfplay.agent.probe.access;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ArrayNamesTest {
  /** So small that all arrays collide. */
  private final ArrayNames names = new ArrayNames(4);

  @Test
  void theSourceOfACopyDoesNotCostItsTargetTheName() {
    int[] target = new int[1];
    names.put(target, Names.id("target[]"));

    for (int copy = 0; copy < 100; copy++) {
      int[] source = new int[1];
      names.put(source, Names.id("source[]"));
      assertThat(nameOf(source)).isEqualTo("source[]");
      assertThat(nameOf(target)).isEqualTo("target[]");
    }
  }

  @Test
  void theLatestFieldNamesAnArray() {
    int[] array = new int[1];
    names.put(array, Names.id("spare[]"));
    names.put(array, Names.id("current[]"));

    assertThat(nameOf(array)).isEqualTo("current[]");
  }

  @Test
  void aForgottenArrayGoesByItsTypeAndNotByAnotherName() {
    long[] forgotten = new long[1];
    names.put(forgotten, Names.id("old[]"));
    for (int other = 0; other < 4; other++) {
      names.put(new int[1], Names.id("other[]"));
    }

    assertThat(nameOf(forgotten)).isEqualTo("long[]");
  }

  private String nameOf(Object array) {
    return Names.name(names.of(array));
  }
}
