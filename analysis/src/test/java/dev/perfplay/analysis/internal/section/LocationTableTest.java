package dev.perfplay.analysis.internal.section;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LocationTableTest {
  private static final int SCOPES = 5;
  private static final int LOCATIONS = 4000;

  @ParameterizedTest
  @ValueSource(longs = {1, 4, 5, 8, 1L << 32})
  void evenlySpacedLocationsEachKeepTheirOwnRow(long spacing) {
    LocationTable table = new LocationTable(1);
    for (int i = 0; i < SCOPES * LOCATIONS; i++) {
      int row = table.findOrAdd(key(i, spacing));
      table.words()[row] += i;
    }

    assertThat(table.size()).isEqualTo(SCOPES * LOCATIONS);
    for (int i = 0; i < SCOPES * LOCATIONS; i++) {
      assertThat(table.words()[table.find(key(i, spacing))]).isEqualTo(i);
    }
    assertThat(table.find(LocationTable.key(SCOPES, 0))).isEqualTo(-1);
  }

  private static long key(int number, long spacing) {
    return LocationTable.key(number % SCOPES, (number / SCOPES) * spacing);
  }
}
