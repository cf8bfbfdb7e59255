package dev.perfplay.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The manual's examples do what it says. */
class ManualIT extends WithShell {
  @Test
  void theLibraryExampleRunsWithTheTwoArtifactsAndTheirLibraries() throws Exception {
    Files.writeString(folder.resolve("Example.java"), block("api.md", "```java\n"));
    String classPath =
        Stream.of(
                "perfplay-trace", "perfplay-analysis", "fastutil-core", "HdrHistogram", "jspecify")
            .map(jar -> Shell.PERFPLAY.resolveSibling("../lib/" + jar + ".jar").toString())
            .collect(Collectors.joining(":"));
    assertThat(shell.run(Shell.JAVA, "-cp", classPath, "Example.java").expect(0).out())
        .isEqualTo("demo.Cache#get@Cache.java:10 SHARE\n");
  }

  @Test
  void theTextTraceExampleIsAReadReadPair() throws IOException {
    Path trace = Files.writeString(folder.resolve("trace.txt"), block("formats.md", "```\n"));
    assertThat(Outcome.of("analyze", trace, "--json", "-").json().at("/pairs/read-read").asInt())
        .isEqualTo(1);
  }

  private static String block(String page, String fence) throws IOException {
    String text = Files.readString(Path.of("../docs", page));
    int start = text.indexOf(fence) + fence.length();
    return text.substring(start, text.indexOf("```", start));
  }
}
