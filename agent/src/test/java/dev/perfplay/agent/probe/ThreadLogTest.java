package dev.perfplay.agent.probe;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Modifier;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class ThreadLogTest {
  private static final int CACHE_LINE = 64;

  /** False sharing between two logs would be taken for the cost of the program's lock. */
  @Test
  void theCountOfSectionsSharesNoCacheLineWithAnotherObject() {
    long lastField =
        Arrays.stream(ThreadLog.class.getDeclaredFields())
            .filter(field -> !Modifier.isStatic(field.getModifiers()))
            .mapToLong(field -> Memory.offset(ThreadLog.class, field.getName()))
            .max()
            .orElseThrow();

    assertThat(Memory.offset(ThreadLog.class, "sections"))
        .isBetween((long) CACHE_LINE, lastField - CACHE_LINE);
  }
}
