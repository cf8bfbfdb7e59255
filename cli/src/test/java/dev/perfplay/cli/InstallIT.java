package dev.perfplay.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.cli.programs.Readers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Goes a new user's way: a fresh clone, its archive, and that archive on a bare JRE. */
class InstallIT extends WithShell {
  private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

  /** The files that a clone would have if everything were committed now. */
  private static final String COPY =
      "cd \"$1\" && git ls-files -zco --exclude-standard"
          + " | tar --null --ignore-failed-read -cT - | tar -xC \"$2\"";

  @Test
  void aCloneAndItsArchiveRecordBothSortsOfProgram() throws Exception {
    shell
        .run(
            "gcc",
            "-O1",
            "-g",
            "-pthread",
            "-o",
            "readers",
            ROOT.resolve("cli/src/test/resources/readers.c"))
        .expect(0);

    Path clone = Files.createDirectory(folder.resolveSibling("my clone"));
    shell.run("sh", "-c", COPY, "sh", ROOT, clone).expect(0);
    assertThat(shell.run(clone.resolve("perfplay"), "--version").expect(0).err())
        .contains("building");
    assertThat(shell.run(clone.resolve("perfplay"), "--version").expect(0).err()).isEmpty();
    recordsBothSorts(clone.resolve("perfplay"));

    String archive = shell.run(clone.resolve("archive")).expect(0).out().strip();
    Path home = Files.createDirectory(folder.resolve("my tools"));
    shell.run("tar", "-xzf", archive, "-C", home, "--strip-components=1").expect(0);
    Files.move(clone, clone.resolveSibling("gone"));
    for (String file :
        List.of("LICENSE", "licenses/zydis.txt", "share/bash-completion/completions/perfplay")) {
      assertThat(home.resolve(file)).isNotEmptyFile();
    }
    everyLibraryHasItsLicence(home);

    Path jre = folder.resolve("jre");
    String modules = "java.se,jdk.unsupported,jdk.management";
    shell
        .run(Shell.JAVA.resolveSibling("jlink"), "--add-modules", modules, "--output", jre)
        .expect(0);
    shell.environment.put("JAVA_HOME", jre.toString());
    Path link = Files.createSymbolicLink(folder.resolve("perfplay"), home.resolve("bin/perfplay"));
    recordsBothSorts(link);
    Process jvm =
        shell
            .start(Shell.java(Readers.class, "block", 1_000_000_000))
            .awaitOutput("reading")
            .process();
    shell.run(link, "attach", jvm.pid()).expectRefusal("jdk.attach");
  }

  private void recordsBothSorts(Path perfplay) throws Exception {
    assertThat(
            shell
                .run(perfplay, "demo", "--json", "-")
                .expect(0)
                .json()
                .at("/findings/0/kind")
                .asText())
        .isEqualTo("read-read");
    Outcome run = shell.run(perfplay, "run", "--json", "-", "--", "./readers").expect(0);
    assertThat(run.json().at("/findings/0/sites/0/method").asText()).isEqualTo("read_many");
  }

  private static void everyLibraryHasItsLicence(Path home) throws Exception {
    String notice = Files.readString(home.resolve("licenses/README.md"));
    for (String jar :
        home.resolve("lib").toFile().list((unused, name) -> !name.startsWith("perfplay-"))) {
      assertThat(notice).contains("`" + jar + "`");
    }
  }
}
