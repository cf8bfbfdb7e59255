package dev.perfplay.pthread;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.analysis.Analysis;
import dev.perfplay.analysis.AnalysisOptions;
import dev.perfplay.analysis.Finding;
import dev.perfplay.trace.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each example says in a comment which kind must be found on that line. */
class ExamplesIT {
  private static final String MARK = "// expect: ";

  static List<Arguments> builds() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("examples"))) {
      return files
          .filter(file -> !file.toString().endsWith(".h"))
          .sorted()
          .flatMap(file -> Stream.of(Arguments.of(file, "-O0"), Arguments.of(file, "-O2")))
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("builds")
  void findsTheKindOnTheMarkedLine(Path source, String level) throws IOException {
    List<String> lines = Files.readAllLines(source);
    String marked = lines.stream().filter(line -> line.contains(MARK)).findFirst().orElseThrow();

    Recorded run =
        Recorded.of(NativeOptions.DEFAULT, Programs.compile(source, level, "-g"), "4", "5000");
    Finding finding =
        Analysis.analyze(List.of(run.trace()), AnalysisOptions.DEFAULT).findings().get(0);

    Site site = finding.sites().get(0).site();
    assertThat(site.file()).isEqualTo(source.getFileName().toString());
    assertThat(site.line()).isEqualTo(lines.indexOf(marked) + 1);
    assertThat(finding.kind().label())
        .isEqualTo(marked.substring(marked.indexOf(MARK) + MARK.length()));
  }
}
