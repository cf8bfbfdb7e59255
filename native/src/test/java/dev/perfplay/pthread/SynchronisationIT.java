package dev.perfplay.pthread;

import static dev.perfplay.trace.EventType.ACQUIRE;
import static dev.perfplay.trace.EventType.ACQUIRE_FAILED;
import static dev.perfplay.trace.EventType.ACQUIRE_SHARED;
import static dev.perfplay.trace.EventType.AWAIT;
import static dev.perfplay.trace.EventType.IDLE;
import static dev.perfplay.trace.EventType.JOIN;
import static dev.perfplay.trace.EventType.RELEASE;
import static dev.perfplay.trace.EventType.SIGNAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.WaitReason;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class SynchronisationIT {
  @Test
  void recordsEverySortOfLock() throws IOException {
    Recorded run = Recorded.scenario("lock_sorts");

    assertThat(run.describe(run.all(ACQUIRE, ACQUIRE_SHARED, ACQUIRE_FAILED, RELEASE)))
        .containsExactly(
            "ACQUIRE recursive",
            "RELEASE",
            "ACQUIRE lock",
            "ACQUIRE_FAILED lock",
            "ACQUIRE_FAILED lock",
            "RELEASE",
            "ACQUIRE_SHARED table",
            "RELEASE",
            "ACQUIRE table",
            "RELEASE",
            "ACQUIRE spin",
            "RELEASE",
            "ACQUIRE plain",
            "RELEASE");
  }

  @Test
  void recordsGlib() throws IOException {
    Recorded run = Recorded.scenario("glib");
    assumeFalse(run.all(ACQUIRE).isEmpty(), "GLib is not installed");

    assertThat(run.describe(run.all(ACQUIRE, IDLE, RELEASE)))
        .endsWith("ACQUIRE mutex", "RELEASE", "IDLE", "ACQUIRE mutex", "RELEASE");
  }

  @Test
  void aConditionWaitEndsOneSectionAndBeginsAnother() throws IOException {
    Recorded run = Recorded.scenario("conditions");
    List<Event> main =
        run.all(ACQUIRE, RELEASE, IDLE, AWAIT).stream().filter(e -> e.thread == 1).toList();

    assertThat(main)
        .extracting(event -> event.type)
        .containsExactly(
            ACQUIRE, RELEASE, IDLE, ACQUIRE, RELEASE, ACQUIRE, RELEASE, AWAIT, ACQUIRE, RELEASE);
    assertThat(main.get(3).value).as("the timeout").isPositive();
    assertThat(main.get(8).has(Event.AFTER_WAIT)).isTrue();
    assertThat(main.get(7).target).isEqualTo(run.all(SIGNAL).get(0).target);
    assertThat(run.describe(run.accesses())).contains("OPAQUE condition");
  }

  @Test
  void recordsOrderAndSleep() throws IOException {
    Recorded run = Recorded.scenario("order");

    assertThat(run.all(AWAIT, IDLE))
        .extracting(event -> event.reason)
        .contains(WaitReason.SEMAPHORE, WaitReason.BARRIER, WaitReason.SLEEP);
    assertThat(run.all(SIGNAL)).as("a post, two arrivals and a once").hasSize(4);
    assertThat(run.all(AWAIT))
        .allMatch(await -> run.all(SIGNAL).stream().anyMatch(s -> s.target == await.target));
    assertThat(run.all(JOIN)).extracting(event -> event.target).containsExactly(2L, 3L);
  }

  @Test
  void blockingInAFutexOfTheProgramsOwnIsUnexplained() throws IOException {
    Recorded run = Recorded.scenario("own_futex");

    assertThat(run.info().warnings()).singleElement().asString().contains("unexplained");
    assertThat(Recorded.scenario("order").info().warnings()).isEmpty();
  }

  @Test
  void aBareFutexKeepsItsOrderAndItsErrors() throws IOException {
    Recorded run = Recorded.scenario("futex_order");

    assertThat(run.exit().output()).endsWith("-1 1 -1 1\n");
    assertThat(run.all(AWAIT))
        .singleElement()
        .matches(await -> await.reason == WaitReason.FUTEX)
        .matches(await -> run.all(SIGNAL).stream().anyMatch(wake -> wake.target == await.target));
  }

  @Test
  void locksPastTheMostThatAreFollowedGetAWarning() throws IOException {
    Recorded run = Recorded.scenario("all_stripes");

    assertThat(run.all(RELEASE)).hasSameSizeAs(run.all(ACQUIRE)).hasSize(24);
    assertThat(run.info().warnings()).singleElement().asString().contains("more than 24 locks");
  }
}
