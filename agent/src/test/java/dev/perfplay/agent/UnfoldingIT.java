package dev.perfplay.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The JIT may hide a section's objects as ever, and a dry run sees them all the same. */
class UnfoldingIT {
  private static final String PROGRAM = "programs.HiddenKeys";

  @TempDir Path folder;

  static Stream<Arguments> sections() {
    return Jvm.all().stream()
        .flatMap(jvm -> Stream.of("inBlock", "inExplicitLock").map(m -> Arguments.of(jvm, m)));
  }

  @ParameterizedTest
  @MethodSource("sections")
  void aHiddenObjectIsNotTakenForNull(Jvm jvm, String method) throws Exception {
    Recorded run = jvm.run(folder, "", PROGRAM, method);

    assertThat(run.output()).isEqualTo("hidden: true, 3\n");
    assertThat(run.dryRunStops()).isEmpty();
    assertThat(run.wholeSections(method))
        .hasSizeGreaterThan(12)
        .allMatch(section -> run.accesses(section).contains("WRITE optional"));
  }

  @Test
  void aNullIsBelievedInAFrameThatStaysCompiled() throws Exception {
    Recorded run = Jvm.CURRENT.run(folder, "", "-XX:TieredStopAtLevel=1", PROGRAM, "getOrDefault");

    assertThat(run.dryRunStops()).isEmpty();
    assertThat(run.wholeSections("batch")).hasSizeGreaterThan(12);
  }
}
