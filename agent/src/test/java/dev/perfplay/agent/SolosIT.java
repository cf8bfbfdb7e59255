package dev.perfplay.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.WaitReason;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Solos give a prediction what it needs, also for threads that come and go. */
class SolosIT {
  @TempDir Path folder;

  @Test
  void virtualThreadsHaveCpuTimesAndASoloPace() throws Exception {
    assumeTrue(Jvm.newest().isPresent(), "needs JDK 25");
    assumeTrue(Runtime.getRuntime().availableProcessors() > 1, "one carrier has no contention");

    Recorded run = withSolos(Jvm.newest().get(), "programs.ThreadPerTask", "virtual");

    Set<Long> counted = targets(run.events(EventType.COUNT));
    Set<Long> metered = targets(run.events(EventType.CPU));
    assertThat(counted).hasSizeGreaterThan(20);
    assertThat(counted.stream().filter(metered::contains).count())
        .isGreaterThan(counted.size() / 2);
    assertThat(run.events(EventType.SOLO))
        .as("a carrier's solo, over more than one task")
        .anyMatch(solo -> solo.count > 300);
    assertThat(run.info().warnings()).isEmpty();
  }

  @Test
  void aShortLivedThreadCanBeTheSoloist() throws Exception {
    assumeTrue(Runtime.getRuntime().availableProcessors() > 1, "one core has little contention");

    Recorded run = withSolos(Jvm.CURRENT, "programs.ThreadPerTask", "platform");

    assertThat(run.events(EventType.SOLO)).anyMatch(solo -> solo.count > 0 && solo.value > 0);
    assertThat(run.info().warnings()).isEmpty();
  }

  @Test
  void aContenderThatTheLastWindowDidNotSeePausesToo() throws Exception {
    assumeTrue(Runtime.getRuntime().availableProcessors() > 1, "one core has little contention");

    Recorded run = withSolos(Jvm.CURRENT, "programs.KeptOut");

    List<Event> counts = run.events(EventType.COUNT);
    assertThat(run.events(EventType.IDLE))
        .filteredOn(idle -> idle.reason == WaitReason.RECORDER)
        .anyMatch(pause -> counts.stream().noneMatch(count -> isShortlyBefore(count, pause)));
  }

  @Test
  void solosMeasureWhatCountingCostsAndLoseNoCount() throws Exception {
    assumeTrue(Runtime.getRuntime().availableProcessors() > 1, "one core has little contention");

    Recorded run =
        withSolos(
            Jvm.CURRENT,
            first -> !first.info().text(TraceInfo.COUNTING_NANOS).isEmpty(),
            "programs.ShortAndAllocating");

    long taken = Long.parseLong(run.output().strip());
    assertThat(run.info().text(TraceInfo.COUNTING_NANOS)).matches("\\d+");
    assertThat(run.events(EventType.COUNT, "swap").stream().mapToLong(count -> count.count).sum())
        .isBetween(taken * 90 / 100, taken * 110 / 100);
  }

  private static boolean isShortlyBefore(Event count, Event pause) {
    long lead = pause.time - pause.waited - count.time;
    return count.target == pause.thread && lead >= 0 && lead < 100_000_000;
  }

  private Recorded withSolos(Jvm jvm, String... program) throws Exception {
    return withSolos(jvm, run -> run.events(EventType.SOLO).size() >= 3, program);
  }

  /** There are no solos while the JIT is busy, which on a slow machine fills a short run. */
  private Recorded withSolos(Jvm jvm, Predicate<Recorded> enough, String... program)
      throws Exception {
    Path first = Files.createDirectory(folder.resolve("short"));
    Recorded run = jvm.run(first, "", forSeconds(program, 4));
    return enough.test(run) ? run : jvm.run(folder, "", forSeconds(program, 12));
  }

  private static String[] forSeconds(String[] program, int seconds) {
    return Stream.concat(Stream.of(program), Stream.of("" + seconds)).toArray(String[]::new);
  }

  private static Set<Long> targets(List<Event> events) {
    return events.stream().map(event -> event.target).collect(Collectors.toSet());
  }
}
