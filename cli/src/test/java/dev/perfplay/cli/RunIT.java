package dev.perfplay.cli;

import static dev.perfplay.cli.Shell.java;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.perfplay.cli.programs.Launcher;
import dev.perfplay.cli.programs.Readers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunIT extends WithShell {
  private static final String CULPRIT = Readers.class.getName() + "#block";
  private static final String FOREVER = "1000000000";

  @Test
  void theProgramKeepsItsStreamsAndStatusAndTheTextExportAgrees() throws Exception {
    Outcome record =
        shell.perfplay("record", "--complete", "-o", "t", java(Readers.class, "block", 2000, 7));
    assertThat(record).isEqualTo(new Outcome(7, "reading \n", ""));
    Path trace = folder.resolve("t");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(trace)))
        .isEqualTo("rw-------");
    assertThat(folder).isDirectoryNotContaining("glob:**recording*");

    Path text = folder.resolve("t.txt");
    Outcome.of("export", trace, "--format", "text", "-o", text).expect(0);
    JsonNode source = Outcome.of("analyze", trace, "--json", "-").json();
    JsonNode exported = Outcome.of("analyze", text, "--json", "-").json();
    assertThat(source.at("/pairs/read-read").asInt()).isPositive();
    assertThat(exported.get("pairs")).isEqualTo(source.get("pairs"));
    assertThat(exported.get("replay")).isEqualTo(source.get("replay"));
  }

  @Test
  void onlyALargeTraceGetsTheOptimisingCompiler() throws Exception {
    shell.environment.put("PERFPLAY_OPTS", "-XX:+PrintCommandLineFlags");
    Files.write(folder.resolve("small trace"), new byte[1]);
    Files.write(folder.resolve("large trace"), new byte[21_000_000]);
    assertThat(shell.perfplay("analyze", "small trace").out()).contains("TieredStopAtLevel=1");
    assertThat(shell.perfplay("analyze", "large trace").out()).contains("TieredStopAtLevel=4");
  }

  @ParameterizedTest
  @CsvSource({"-Dnothing, 10000", "-XX:PerMethodRecompilationCutoff=777, 777"})
  void theJitKeepsRecompilingUnlessTheUserSetsItsLimit(String option, int limit) throws Exception {
    Outcome run =
        shell.perfplay(
            "record", "-o", "t", "--", Shell.JAVA, option, "-XX:+PrintFlagsFinal", "-version");
    assertThat(run.out()).containsPattern("PerMethodRecompilationCutoff += " + limit + " ");
  }

  @Test
  void aLimitInTheUsersToolOptionsReachesEveryJvm() throws Exception {
    shell.environment.put("JAVA_TOOL_OPTIONS", "-XX:PerMethodRecompilationCutoff=777");
    List<Object> java = List.of(Shell.JAVA, "-XX:+PrintFlagsFinal", "-version");
    for (List<?> launcher : List.of(List.of(), List.of("env"), java(Launcher.class))) {
      Outcome run = shell.perfplay("record", "-o", "t", "--", launcher, java);
      assertThat(run.out()).containsPattern("PerMethodRecompilationCutoff += 777 ");
    }
  }

  @Test
  void aScriptsJvmsAreFollowedWithTheUsersOwnOptions() throws Exception {
    shell.environment.put("JAVA_TOOL_OPTIONS", "-Dgreeting=hello");
    shell.environment.put("LC_ALL", "C");
    String script = "echo \"locale $LC_ALL\"; \"$@\" 0; \"$@\" 20000";
    Outcome run =
        shell.perfplay(
            "run",
            "-o",
            "t.pptrace",
            "--json",
            "-",
            "--",
            "sh",
            "-c",
            script,
            "sh",
            java(Readers.class, "block"));
    assertThat(run.expect(0).json().at("/findings/0/sites/0/method").asText()).isEqualTo(CULPRIT);
    assertThat(run.err()).contains("locale C\n", "reading hello", "1 more of the 2 processes");
    assertThat(folder).isDirectoryContaining("regex:.*/t-\\d+\\.pptrace");
  }

  @Test
  void aJvmsChildIsFollowedAndKeepsRecompilingToo() throws Exception {
    List<Object> child = java(Readers.class, "block", 20_000);
    Outcome run =
        shell.perfplay(
            "run",
            "--json",
            "-",
            java(
                Launcher.class,
                Shell.JAVA,
                "-XX:+PrintFlagsFinal",
                child.subList(1, child.size())));
    assertThat(run.expect(0).json().at("/findings/0/sites/0/method").asText()).isEqualTo(CULPRIT);
    assertThat(run.err()).containsPattern("PerMethodRecompilationCutoff += 10000 ");
  }

  @Test
  void aSignalEndsTheProgramAndStillGivesTheReport() throws Exception {
    Shell.Running run = startForever();
    run.process().destroy();
    JsonNode report = run.finish().expect(143).json();
    assertThat(report.at("/run/complete").asBoolean(true)).isFalse();
    assertThat(report.at("/findings/0/sites/0/method").asText()).isEqualTo(CULPRIT);
  }

  @Test
  void aKilledProgramIsReportedAsIncomplete() throws Exception {
    Shell.Running run = startForever();
    run.process().children().forEach(ProcessHandle::destroyForcibly);
    JsonNode report = run.finish().expect(137).json();
    assertThat(report.at("/run/complete").asBoolean(true)).isFalse();
    assertThat(report.at("/findings/0/sites/0/method").asText()).isEqualTo(CULPRIT);
  }

  @Test
  void aCommandWithNothingToRecordSaysSo() throws Exception {
    shell.perfplay("run", "--", "true").expectRefusal("started no JVM");
    assertThat(shell.perfplay("run", "--", "false").expect(1).err()).contains("status 1");
  }

  private Shell.Running startForever() throws Exception {
    Shell.Running run =
        shell.start(Shell.PERFPLAY, "run", "--json", "-", java(Readers.class, "block", FOREVER));
    run.awaitOutput("reading");
    Thread.sleep(2000);
    return run;
  }
}
