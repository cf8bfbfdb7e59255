package dev.perfplay.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.perfplay.trace.EventType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The ways in which agents have broken programs. */
class DoNoHarmIT {
  @TempDir Path folder;

  /**
   * Modifiers, serial versions, stack traces, closed modules, a loader that hides the probes and
   * the classes that frames would load, stack overflows in monitors, and locks kept alive.
   */
  @ParameterizedTest
  @MethodSource("dev.perfplay.agent.Jvm#all")
  void aProgramSeesNoDifference(Jvm jvm) throws Exception {
    String smallStack = "-Xss256k";
    String plain = jvm.run(folder, null, smallStack, "programs.Introspects").output();

    assertThat(plain).contains("synchronized", "java.lang is closed", "....................null");
    for (String options : new String[] {"", "complete"}) {
      // Without the archive every class loads through the transformer, which invites a circularity.
      Recorded run =
          jvm.run(
              folder,
              options,
              options.isEmpty() ? "-Xshare:off" : "-Xshare:auto",
              smallStack,
              "programs.Introspects");
      assertThat(run.output()).isEqualTo(plain);
      assertThat(run.info().warnings()).isEmpty();
      assertThat(run.sections("run")).isNotEmpty();
      assertThat(run.sections("afterOverflows")).hasSize(1);
    }
  }

  @ParameterizedTest
  @MethodSource("dev.perfplay.agent.Jvm#all")
  void theJitStillCompilesMethodsWithMonitors(Jvm jvm) throws Exception {
    String log =
        jvm.run(
                folder,
                "",
                "-Xbatch",
                "-XX:+PrintCompilation",
                "-Xlog:monitormismatch=info",
                "programs.Contends",
                "1500")
            .output();

    assertThat(log).doesNotContain("onitor mismatch");
    for (String method : new String[] {"block", "method"}) {
      assertThat(log)
          .containsPattern(" 3 +programs.Contends::" + method)
          .containsPattern(" 4 +programs.Contends::" + method);
      assertThat(log)
          .doesNotContainPattern(
              "Contends::"
                  + method
                  + ".*(SKIPPED: (?!.*(stale|redefin|Jvmti|depend))|not compilable)");
    }
  }

  /** Compiles in the foreground, and leaves the JIT's log in {@code jit.xml}. */
  private Recorded runLoggingJit(Jvm jvm, String... arguments) throws Exception {
    Stream<String> logging =
        Stream.of(
            "-Xbatch",
            "-XX:+UnlockDiagnosticVMOptions",
            "-XX:+LogCompilation",
            "-XX:LogFile=jit.xml");
    Recorded run =
        jvm.run(folder, "", Stream.concat(logging, Stream.of(arguments)).toArray(String[]::new));
    assertThat(run.dryRunStops()).as("the reasons for probes").isNotEmpty();
    return run;
  }

  /** A trap without an action is sprung at every pass, for the rest of the run. */
  @ParameterizedTest
  @MethodSource("dev.perfplay.agent.Jvm#all")
  void afterAnAccessWindowTheJitStillRecompilesForANewBranch(Jvm jvm) throws Exception {
    Recorded run = runLoggingJit(jvm, "programs.LateBranch");

    assertThat(run.sections("add")).flatMap(run::accesses).contains("UPDATE total");
    Pattern trap =
        Pattern.compile("<uncommon_trap thread[^>]*action='(\\w+)[^>]*>\\s*<jvms[^>]*Branch work");
    assertThat(trap.matcher(Files.readString(folder.resolve("jit.xml"))).results())
        .map(found -> found.group(1))
        .hasSizeGreaterThanOrEqualTo(2)
        .containsOnly("reinterpret");
  }

  /** Without a profile the JIT cannot bind the call, and the program stays slower for good. */
  @ParameterizedTest
  @MethodSource("dev.perfplay.agent.Jvm#all")
  void afterAnAccessWindowHotCodeIsCompiledWithItsProfile(Jvm jvm) throws Exception {
    Recorded run =
        runLoggingJit(
            jvm,
            "-XX:CompileCommand=dontinline,*$Till::charge",
            "-XX:CompileCommand=exclude,*$Till::browse",
            // Left to itself, the JIT inlines it only if it has run 250 times by then.
            "-XX:CompileCommand=inline,*$Tariff::price",
            "programs.OneReceiver");

    assertThat(run.sections("price")).flatMap(run::accesses).contains("READ cents");
    String lastOptimised =
        Pattern.compile(
                "<task compile_id='(\\d+)'[^>]*Till charge([^>]*)>.*?</task>", Pattern.DOTALL)
            .matcher(Files.readString(folder.resolve("jit.xml")))
            .results()
            .filter(task -> !task.group(2).contains("level="))
            .max(Comparator.comparing(task -> Integer.valueOf(task.group(1))))
            .orElseThrow()
            .group();
    assertThat(lastOptimised).contains("$Flat").doesNotContain("<virtual_call");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "complete"})
  void oldAndOversizedBytecodeStillRuns(String options) throws Exception {
    OddClasses.write(folder);

    Recorded run = Jvm.CURRENT.run(folder, options, "-Xbatch", "-XX:+PrintCompilation", "Odd");

    assertThat(run.sections("subroutine")).isNotEmpty();
    assertThat(run.sections("nearClassLimit")).hasSize(1);
    assertThat(run.info().warnings()).isEmpty();
    if (options.isEmpty()) {
      assertThat(run.output()).contains("Odd::nearJitLimit");
    } else {
      assertThat(run.accesses(run.sections("nearClassLimit").get(0)))
          .singleElement()
          .asString()
          .startsWith("UNKNOWN");
    }
  }

  @Test
  void aSecondAgentMayRetransformWhatTheRecorderChanged() throws Exception {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
    manifest.getMainAttributes().putValue("Premain-Class", "programs.SecondAgent");
    manifest.getMainAttributes().putValue("Can-Retransform-Classes", "true");
    new JarOutputStream(Files.newOutputStream(folder.resolve("second.jar")), manifest).close();

    Recorded run = Jvm.CURRENT.run(folder, "", "-javaagent:second.jar", "programs.Contends", "0");

    assertThat(run.output()).isEqualTo("ready\ncounted=true\n");
    assertThat(run.sections("method")).isNotEmpty();
  }

  @Test
  void virtualThreadsAreTheirOwnAndAreNotPinned() throws Exception {
    assumeTrue(Jvm.newest().isPresent(), "needs JDK 25");

    Recorded run =
        Jvm.newest()
            .get()
            .run(
                folder,
                "",
                "-Xmx600m",
                "-Djdk.virtualThreadScheduler.parallelism=1",
                "-Djdk.virtualThreadScheduler.maxPoolSize=1",
                "programs.ManyVirtualThreads");

    assertThat(run.output()).isEqualTo("total=100000\n");
    assertThat(run.events(EventType.END)).hasSizeGreaterThanOrEqualTo(100_000);
    assertThat(run.events(EventType.START))
        .map(run::name)
        .noneMatch(name -> name.contains("worker"));
    assertThat(run.events(EventType.ACQUIRE, "adds").stream().map(event -> event.thread).distinct())
        .hasSizeGreaterThan(20);
  }

  @ParameterizedTest
  @MethodSource("dev.perfplay.agent.Jvm#all")
  void everyClassOfJavaBaseStillVerifies(Jvm jvm) throws Exception {
    Map<Path, Process> runs = new HashMap<>();
    for (String options : new String[] {"", "complete"}) {
      Path own = Files.createDirectory(folder.resolve("run-" + options));
      // A class that loads before the agent is verified as it is retransformed, and a failure is a
      // warning.
      runs.put(
          own,
          jvm.start(
              own,
              options + ",duration=1ms",
              "-Xverify:all",
              "-XX:TieredStopAtLevel=1",
              "programs.LinksJavaBase"));
    }
    try {
      for (Map.Entry<Path, Process> started : runs.entrySet()) {
        Recorded run = Jvm.finish(started.getValue(), started.getKey());
        assertThat(run.output()).containsPattern("unlinked=0 linked=\\d{4}");
        assertThat(run.info().warnings()).isEmpty();
      }
    } finally {
      runs.values().forEach(Process::destroyForcibly);
    }
  }
}
