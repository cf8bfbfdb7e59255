package dev.perfplay.pthread;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.pthread.internal.elf.ElfFile;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class NamesIT {
  private static Site firstSite(Path program, String scenario) throws IOException {
    Recorded run = Recorded.of(Recorded.COMPLETE, program, scenario);
    return run.site(run.all(EventType.ACQUIRE).get(0));
  }

  private static Path stripped(String name, String how) {
    Path copy = Programs.FOLDER.resolve(name);
    Programs.succeed(
        "objcopy", how, Programs.test("events.c", "-O2", "-g").toString(), copy.toString());
    return copy;
  }

  @Test
  void aWrapperOfTheProgramsOwnGivesItsCaller() throws IOException {
    Site site = firstSite(Programs.test("events.c", "-O0", "-g"), "own_wrapper");

    assertThat(site.method()).isEqualTo("own_wrapper");
    assertThat(site.file()).isEqualTo("events.c");
    assertThat(site.endLine()).isEqualTo(site.line() + 2);
  }

  @Test
  void withoutLinesTheSymbolNamesTheSite() throws IOException {
    assertThat(firstSite(stripped("no-lines", "--strip-debug"), "overlap").method())
        .isEqualTo("overlap");
  }

  @Test
  void aStrippedProgramHasOffsets() throws IOException {
    assertThat(firstSite(stripped("bare", "--strip-all"), "overlap").method())
        .matches("bare\\+0x\\p{XDigit}+");
  }

  @Test
  void findsASeparateDebugFileByBuildId() throws IOException {
    Path program = stripped("apart", "--strip-all");
    String id = ElfFile.open(program).orElseThrow().buildId();
    // The build sets PERFPLAY_DEBUG_PATH to this folder.
    Path folder = Programs.FOLDER.resolve("debug/.build-id/" + id.substring(0, 2));
    Path debug = Files.createDirectories(folder).resolve(id.substring(2) + ".debug");
    Files.move(stripped("debug-only", "--only-keep-debug"), debug);
    try {
      assertThat(firstSite(program, "overlap").toString()).matches("overlap@events.c:\\d\\d+");
    } finally {
      Files.delete(debug);
    }
  }
}
