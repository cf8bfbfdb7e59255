package dev.perfplay.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.WaitReason;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Every sort of lock and of waiting becomes the right events. */
@ParameterizedClass
@MethodSource("dev.perfplay.agent.Jvm#all")
class SynchronizersIT {
  private static final long BLOCKED = 10_000_000;

  @TempDir static Path folder;
  private static Recorded run;

  @Parameter Jvm jvm;

  @BeforeParameterizedClassInvocation
  static void record(Jvm jvm) throws Exception {
    run = jvm.run(folder, "complete", "programs.Synchronizers");
  }

  @Test
  void aDowngradeEndsTheWriteSectionAndOpensAReadSection() {
    // Loading the lock's classes takes locks too.
    assertThat(run.sections("downgrades"))
        .filteredOn(
            section ->
                run.name(section.acquire())
                    .equals("java.util.concurrent.locks.ReentrantReadWriteLock"))
        .extracting(section -> section.acquire().type)
        .containsExactly(EventType.ACQUIRE, EventType.ACQUIRE_SHARED);
  }

  @Test
  void aFairLockIsKnownByItsName() {
    assertThat(run.events(EventType.ACQUIRE, "crosses"))
        .map(run::name)
        .containsExactly(
            "java.util.concurrent.locks.ReentrantLock",
            "java.util.concurrent.locks.ReentrantLock$FairSync");
  }

  @Test
  void aConvertedStampIsASectionOfEachSide() {
    assertThat(run.sections("stamps"))
        .extracting(section -> section.acquire().type)
        .containsExactly(EventType.ACQUIRE_SHARED, EventType.ACQUIRE);
  }

  @Test
  void reentryOpensNoSectionAndLocksMayBeReleasedOutOfOrder() {
    List<Event> acquires = run.events(EventType.ACQUIRE, "crosses");
    assertThat(acquires).hasSize(2);
    assertThat(run.events(EventType.RELEASE))
        .map(event -> event.target)
        .containsSubsequence(acquires.get(0).target, acquires.get(1).target);
  }

  @Test
  void anExceptionEndsItsSection() {
    assertThat(run.sections("throwsInside")).hasSize(1);
    assertThat(run.events(EventType.MARK)).map(run::name).containsExactly("thrown");
  }

  @Test
  void aClassLoadedBeforeTheAgentIsToldApartByItsCaller() {
    assertThat(run.sections("usesTable"))
        .singleElement()
        .satisfies(section -> assertThat(run.accesses(section)).contains("WRITE table[]"));
  }

  @Test
  void aTimedAcquireThatGivesUpKeepsItsWait() {
    assertThat(run.events(EventType.ACQUIRE_FAILED, "givesUp"))
        .singleElement()
        .satisfies(
            event ->
                assertThat(event.waited)
                    .isGreaterThanOrEqualTo(event.value)
                    .isGreaterThan(BLOCKED));
  }

  @Test
  void aTimedWaitThatOverrunsWaitsTheRestForTheLock() {
    Event woken = run.events(EventType.ACQUIRE, "stretched").get(1);
    assertThat(woken.has(Event.AFTER_WAIT)).isTrue();
    assertThat(woken.value).isEqualTo(120_000_000);
    assertThat(woken.waited).isGreaterThan(BLOCKED);
  }

  @Test
  void aWaitCutsItsSectionInTwo() {
    assertThat(run.sections("waits"))
        .extracting(section -> section.acquire().has(Event.AFTER_WAIT))
        .containsExactly(false, true);
  }

  @Test
  void eachWaitHasItsReasonAndFollowsAnotherThreadsSignal() {
    List<Event> signals = run.events(EventType.SIGNAL);
    assertThat(run.events(EventType.AWAIT))
        .filteredOn(
            await ->
                await.waited > BLOCKED
                    && signals.stream()
                        .anyMatch(
                            signal ->
                                signal.target == await.target
                                    && signal.thread != await.thread
                                    && signal.time <= await.time))
        .map(await -> await.reason)
        .contains(
            WaitReason.CONDITION,
            WaitReason.LATCH,
            WaitReason.SEMAPHORE,
            WaitReason.FUTURE,
            WaitReason.QUEUE_FULL,
            WaitReason.QUEUE_EMPTY,
            WaitReason.NO_WORK)
        .containsSubsequence(WaitReason.BARRIER, WaitReason.BARRIER);
  }

  @Test
  void anInterruptedSleepFollowsTheInterrupt() {
    assertThat(run.events(EventType.AWAIT))
        .filteredOn(await -> await.reason == WaitReason.SLEEP)
        .singleElement()
        .matches(
            await -> run.events(EventType.SIGNAL).stream().anyMatch(s -> s.target == await.target));
  }

  @Test
  void sleepAndSocketsAreIdleTime() {
    assertThat(run.events(EventType.IDLE))
        .filteredOn(idle -> idle.waited > BLOCKED)
        .map(idle -> idle.reason)
        .contains(WaitReason.SLEEP, WaitReason.IO);
    assertThat(run.events(EventType.IDLE, "holds")).allMatch(idle -> idle.has(Event.HOLDING));
  }

  @Test
  void everyJoinedThreadWasForkedAndEnded() {
    List<Long> joined = run.events(EventType.JOIN).stream().map(join -> join.target).toList();
    assertThat(joined).hasSizeGreaterThan(9);
    assertThat(run.events(EventType.FORK)).map(fork -> fork.target).containsAll(joined);
    assertThat(run.events(EventType.END)).map(end -> (long) end.thread).containsAll(joined);
  }
}
