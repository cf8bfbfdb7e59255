package dev.perfplay.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A method whose locks are short-lived and private loses its probes, until one is shared. */
class RetirementIT {
  /** Far more than a site that is only sampled gives in a second. */
  private static final int TIMED = 1000;

  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("dev.perfplay.agent.Jvm#all")
  void aWaitBringsBackTheProbesOfCompiledCode(Jvm jvm) throws Exception {
    assertSeenOnceShared(jvm.run(folder, "", "programs.PrivateAtFirst", "waits"));
  }

  /** Redefining a class for it would discard all code with a monitor, and so most of a server's. */
  @Test
  void soDoesALockOfItsClassThatIsSharedElsewhereAndNoClassIsRedefined() throws Exception {
    Recorded run =
        Jvm.CURRENT.run(
            folder, "", "-Xlog:redefine+class+load", "programs.PrivateAtFirst", "elsewhere");

    assertSeenOnceShared(run);
    String[] phases = run.output().split("sharing", -1);
    assertThat(phases[0]).contains("redefined name=");
    assertThat(phases[1]).doesNotContain("redefined name=");
  }

  @Test
  void soDoesAVirtualThread() throws Exception {
    assumeTrue(Jvm.newest().isPresent(), "needs a JDK 25");
    assertSeenOnceShared(Jvm.newest().get().run(folder, "", "programs.PrivateAtFirst", "virtual"));
  }

  private static void assertSeenOnceShared(Recorded run) {
    List<Event> marks = run.events(EventType.MARK);
    long settled = marks.get(0).time;
    long shared = marks.get(1).time;

    assertThat(acquires(run, "add", settled, shared)).as("short-lived locks").isZero();
    assertThat(acquires(run, "write", settled, shared)).as("a lasting lock").isPositive();
    assertThat(acquires(run, "add", shared, Long.MAX_VALUE)).isGreaterThan(TIMED);
  }

  private static long acquires(Recorded run, String method, long from, long to) {
    return run.events(EventType.ACQUIRE, method).stream()
        .filter(acquire -> acquire.time > from && acquire.time < to)
        .count();
  }
}
