package dev.perfplay.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.WaitReason;
import dev.perfplay.trace.WindowKind;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** When a recording starts and stops, and what it leaves behind. */
class RecordingIT {
  private static final String UNHARMED = "ready\ncounted=true\n";

  @TempDir Path folder;

  @Test
  void sectionsAreSeenInAClassWhoseLoopNeverReturns() throws Exception {
    Recorded run = Jvm.CURRENT.run(folder, "", "programs.EndlessSolver");

    assertThat(run.info().warnings()).isEmpty();
    assertThat(run.sections("offer"))
        .anyMatch(section -> run.accesses(section).contains("WRITE best"));
  }

  @Test
  void aDeepPathIsSeenWholeThoughAShortOneWasLongBefore() throws Exception {
    Recorded run = Jvm.CURRENT.run(folder, "", "programs.DeepWriter");

    assertThat(run.sections("log"))
        .filteredOn(
            section -> section.inside().stream().noneMatch(e -> e.type == EventType.UNKNOWN))
        .anyMatch(section -> run.accesses(section).contains("UPDATE written"));
  }

  @Test
  void aHotExplicitLockIsCountedInEveryWindow() throws Exception {
    Recorded run = Jvm.CURRENT.run(folder, "", "programs.HotExplicitLock");
    long taken = Long.parseLong(run.output().strip());
    long counted = run.events(EventType.COUNT, "add").stream().mapToLong(e -> e.count).sum();
    assertCountedOnce(counted, taken);
    assertThat(run.sections("add"))
        .isNotEmpty()
        .allMatch(s -> s.inside().stream().noneMatch(e -> e.type.isAcquire()));
  }

  @Test
  void aReentryIsNoSectionEvenWhereTheOneAroundItIsOnlyCounted() throws Exception {
    Recorded run = Jvm.CURRENT.run(folder, "", "programs.Reenters");
    long taken = Long.parseLong(run.output().strip());
    long counted = run.events(EventType.COUNT, "outer").stream().mapToLong(e -> e.count).sum();
    assertCountedOnce(counted, taken);
    assertThat(run.events(EventType.COUNT, "inner")).isEmpty();
    assertThat(run.events(EventType.ACQUIRE, "inner")).isEmpty();
  }

  @Test
  void aLockIsFoundToBeSharedThoughOneThreadGetsAllItsSamples() throws Exception {
    Recorded run = Jvm.CURRENT.run(folder, "", "programs.RareVictim");

    assertThat(run.events(EventType.COUNT).stream().map(run::method).distinct())
        .contains("underMonitor", "underLock");
  }

  @Test
  void aLockTakenThroughAMethodReferenceIsCountedWhereItIsTimed() throws Exception {
    Recorded run = Jvm.CURRENT.run(folder, "", "programs.HotExplicitLock", "reference");
    List<Recorded.Section> sections = run.sections("addByReference");
    Site site = run.site(sections.get(0).acquire()).withVia(null);

    long taken = Long.parseLong(run.output().strip());
    long counted =
        run.events(EventType.COUNT).stream()
            .filter(count -> run.site(count).equals(site))
            .mapToLong(count -> count.count)
            .sum();
    assertCountedOnce(counted, taken);
    assertThat(sections)
        .flatMap(run::accesses)
        .contains(
            "UNKNOWN the lock was taken through a method reference, or by code without probes");
  }

  @Test
  void aRestingSiteIsCountedOnceAndHidesNeitherARareOneNorADeadlock() throws Exception {
    Recorded run = Jvm.CURRENT.run(folder, "", "programs.LongAndHot");
    List<Event> windows = run.events(EventType.WINDOW);
    Set<Long> thinnedEnds =
        IntStream.range(1, windows.size())
            .filter(i -> windows.get(i - 1).window == WindowKind.THINNED)
            .mapToObj(i -> windows.get(i).time)
            .collect(Collectors.toSet());
    assertThat(run.events(EventType.COUNT, "hot"))
        .anyMatch(count -> thinnedEnds.contains(count.time) && count.count > 100);
    assertThat(run.events(EventType.COUNT).stream().map(run::method).distinct())
        .as("neither a wrapper's caller nor an unseen one takes a resting site's sections")
        .contains("lock")
        .doesNotContain("throughWrapper");
    assertThat(run.events(EventType.COUNT))
        .noneMatch(count -> run.site(count).toString().contains("locks.Lock#"));

    long taken = Long.parseLong(run.output().strip());
    long counted = run.events(EventType.COUNT, "rare").stream().mapToLong(e -> e.count).sum();
    // Its first sections come before the recorder has seen that it shares the lock.
    assertThat(counted).isBetween(taken * 3 / 4, taken);
    assertThat(run.events(EventType.AWAIT)).noneMatch(wait -> run.method(wait).equals("hot"));
    assertThat(run.events(EventType.DEADLOCKED, "hot")).hasSize(2);
  }

  @Test
  void aRestIsCountedByWhatTheThreadAllocates() throws Exception {
    Recorded run = Jvm.CURRENT.run(folder, "", "programs.ChangesPace");
    long taken = Long.parseLong(run.output().strip());
    List<Event> counts = run.events(EventType.COUNT, "swap");

    assertThat(counts).anyMatch(count -> count.has(Event.UNPROBED));
    assertThat(counts.stream().mapToLong(count -> count.count).sum())
        .isBetween(taken * 95 / 100, taken * 105 / 100);
  }

  @Test
  void theFirstRestDiscardsNoCompiledCodeOfTheProgram() throws Exception {
    Jvm.CURRENT.run(
        folder,
        "",
        "-XX:+UnlockDiagnosticVMOptions",
        "-XX:+LogCompilation",
        "-XX:LogFile=jit.xml",
        "programs.LongAndHot");
    Pattern trap = Pattern.compile("<uncommon_trap thread[^>]*>\\s*<jvms[^>]*method='(\\S+ \\S+)");
    assertThat(trap.matcher(Files.readString(folder.resolve("jit.xml"))).results())
        .map(found -> found.group(1).replaceAll(".*\\.", ""))
        .isNotEmpty()
        .doesNotContain(
            "LockCallers atAcquire",
            "LockProbes afterAcquire",
            "LockProbes afterRelease",
            "ReentrantLock lock",
            "ReentrantLock unlock");
  }

  @Test
  void aThinnedWindowKeepsTheSignalThatEndsALongWait() throws Exception {
    Recorded run = Jvm.CURRENT.run(folder, "", "programs.WakesInARest");
    assertThat(run.events(EventType.AWAIT))
        .filteredOn(wait -> wait.waited > 0)
        .allMatch(
            wait ->
                run.events(EventType.SIGNAL).stream()
                    .anyMatch(
                        signal ->
                            signal.target == wait.target && signal.time > wait.time - wait.waited))
        .map(wait -> wait.reason)
        .containsExactly(WaitReason.LATCH, WaitReason.CONDITION);
  }

  @Test
  void aSignalThatNobodyCanHearIsLeftOut() throws Exception {
    Recorded run = Jvm.CURRENT.run(folder, "complete", "programs.StraySignals");
    List<Event> signals = run.events(EventType.SIGNAL);
    // Waiters are counted by a hash, so a few stray signals may pass.
    assertThat(signals).hasSizeBetween(2, 20);
    assertThat(run.sections("finish").get(0).inside())
        .as("the first signal of a site, which shows that it needs its lock")
        .anyMatch(event -> event.type == EventType.SIGNAL && event.reason == WaitReason.CONDITION);
    assertThat(run.events(EventType.AWAIT))
        .anyMatch(await -> signals.stream().anyMatch(signal -> signal.target == await.target));
  }

  @Test
  void aTraceHoldsNoValuesAndIsPrivate() throws Exception {
    long[] values = new long[2];
    for (int i = 0; i < values.length; i++) {
      Recorded run = Jvm.CURRENT.run(folder, "complete", "programs.Contends", "0");
      List<Long> written =
          run.events(EventType.WRITE, "block").stream()
              .map(write -> write.value)
              .distinct()
              .toList();
      assertThat(written).as("equal values stay equal").hasSize(1);
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(run.file())))
          .isEqualTo("rw-------");
      values[i] = written.get(0);
    }

    assertThat(values[0]).as("each run has its own key").isNotEqualTo(values[1]);
  }

  @Test
  void aTraceSaysWhatElseTheCoresDid() throws Exception {
    Recorded run = Jvm.CURRENT.run(folder, "", "programs.Contends", "2000");

    assertThat(run.info().number(TraceInfo.STOLEN_PERMILLE, -1)).isBetween(0L, 1000L);
    assertThat(run.info().number(TraceInfo.IDLE_NANOS, -1)).isNotNegative();
  }

  @Test
  void aFullDiskCostsOneWarning() throws Exception {
    assumeTrue(Files.exists(Path.of("/dev/full")));

    String output = Jvm.CURRENT.run(folder, "out=/dev/full", "programs.Contends", "0").output();

    assertThat(output).endsWith(UNHARMED).containsOnlyOnce("perfplay:");
  }

  @Test
  void aDiskThatFillsLaterCostsOneWarning() throws Exception {
    // A pipe that is closed after its first bytes fails as a disk does.
    Path pipe = folder.resolve("pipe");
    assumeTrue(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor() == 0);
    Process reader =
        new ProcessBuilder("head", "-c", "2000", pipe.toString())
            .redirectOutput(folder.resolve("head").toFile())
            .start();
    try {
      String output = Jvm.CURRENT.run(folder, "out=" + pipe, "programs.Contends", "2500").output();

      assertThat(output)
          .contains("ready", "counted=true")
          .containsOnlyOnce("perfplay: recording stopped");
    } finally {
      reader.destroyForcibly();
    }
  }

  @Test
  void aFaultInAProbeStopsTheRecordingAndNothingElse() throws Exception {
    Recorded run = Jvm.CURRENT.run(folder, "", "programs.BreaksTheRecorder");

    assertThat(run.output())
        .contains("counted=true")
        .containsOnlyOnce("perfplay: recording stopped");
    assertThat(run.info().complete()).isFalse();
    assertThat(run.info().warnings())
        .anyMatch(warning -> warning.startsWith("The recorder failed"));
  }

  @Test
  void aBadOptionLeavesTheProgramRunning() throws Exception {
    assertThat(Jvm.CURRENT.run(folder, "duration=soon", "programs.Contends", "0").output())
        .isEqualTo(
            "perfplay: not recording: duration must be a time such as 10s, not 'soon'\n"
                + UNHARMED);
  }

  @Test
  void recordingStartsAtANamedMethod() throws Exception {
    Recorded run =
        Jvm.CURRENT.run(
            folder, "complete,start-at=programs.Contends%23ready", "programs.Contends", "0");

    assertThat(run.sections("method")).hasSizeBetween(1, 200);
  }

  @Test
  void anExcludedPackageHasNoProbes() throws Exception {
    Recorded run = Jvm.CURRENT.run(folder, "exclude=programs", "programs.Contends", "0");

    assertThat(run.sections("method")).isEmpty();
    assertThat(run.events(EventType.JOIN)).hasSize(2);
  }

  @Test
  void aRecordingEndsAfterItsDurationAndKeepsToItsSize() throws Exception {
    Recorded run =
        Jvm.CURRENT.run(
            folder, "delay=100ms,duration=1s,max-size=200k", "programs.Contends", "3000", "halt");

    assertThat(run.info().complete()).isTrue();
    assertThat(Files.size(run.file())).isLessThanOrEqualTo(200 << 10);
  }

  /** Counting begins when the lock has been seen shared, and a rest's counts are estimates. */
  private static void assertCountedOnce(long counted, long taken) {
    assertThat(counted).isBetween(taken / 2, taken * 3 / 2);
  }
}
