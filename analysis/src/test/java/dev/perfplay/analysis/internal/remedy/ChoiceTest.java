package dev.perfplay.analysis.internal.remedy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.analysis.Remedy;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChoiceTest {
  private static final Candidate SPLIT = leaving(Remedy.SPLIT, 0.7);
  private static final Candidate ATOMIC = leaving(Remedy.ATOMIC, 0);
  private static final Candidate NARROW = leaving(Remedy.NARROW, 0.001);

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          # A hundredth either way is noise.
          1.01, 1.03, 1.04, true,  ATOMIC
          1.04, 1.04, 1.04, true,  ATOMIC
          1.03, 1.02, 1.03, true,  ATOMIC
          1.04, 1.08, 1.11, true,  ATOMIC
          1.00, 1.00, 1.01, false, ATOMIC
          # Clear differences decide.
          1.04, 1.10, 1.30, true,  NARROW
          1.68, 1.70, 1.70, true,  SPLIT
          0.80, 0.90, 1.01, true,  NARROW
          0.50, 0.40, 0.40, true,  SPLIT
          # So do small ones, in a complete trace.
          1.01, 1.03, 1.04, false, NARROW
          1.04, 1.04, 1.04, false, SPLIT
          """)
  void noiseDoesNotChooseTheRemedy(
      double split, double atomic, double narrow, boolean estimated, Remedy expected) {
    Map<Candidate, Double> gains = Map.of(SPLIT, split, ATOMIC, atomic, NARROW, narrow);

    Candidate chosen = Choice.among(List.of(SPLIT, ATOMIC, NARROW), gains::get, estimated);

    assertThat(chosen.remedy()).isEqualTo(expected);
  }

  private static Candidate leaving(Remedy remedy, double exclusiveShare) {
    return new Candidate(remedy, List.of(), exclusiveShare, 0, "", List.of(), List.of());
  }
}
