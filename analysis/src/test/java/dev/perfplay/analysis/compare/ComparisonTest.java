package dev.perfplay.analysis.compare;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.analysis.Estimate;
import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.Remedy;
import dev.perfplay.analysis.compare.Snapshot.Lock;
import dev.perfplay.trace.Site;
import java.util.List;
import org.junit.jupiter.api.Test;

class ComparisonTest {
  private static final Estimate ALL_FIXES = new Estimate(1.6, 1.5, 1.7);

  @Test
  void movedLinesAndRenumberedLambdasStillMatch() {
    assertThat(
            changes(
                List.of(lock("a.Cache#get", 10, 1.4), lock("a.Job$1#lambda$run$0", 20, 1.2)),
                List.of(lock("a.Job$2#lambda$run$3", 10, 1.2), lock("a.Cache#get", 95, 1.4))))
        .containsExactlyInAnyOrder("unchanged 10 95", "unchanged 20 10");
  }

  @Test
  void twoLocksOfOneMethodKeepTheirOrder() {
    assertThat(
            changes(
                List.of(lock("a.A#f", 10, 1.4), lock("a.A#f", 20, 1.1)),
                List.of(lock("a.A#f", 20, 1.4), lock("a.A#f", 30, 1.1))))
        .containsExactlyInAnyOrder("unchanged 10 20", "unchanged 20 30");
  }

  @Test
  void aRenamedMethodMatchesAndAnotherClassDoesNot() {
    assertThat(
            changes(
                List.of(lock("a.A#f", 10, 1.4), lock("a.B#g", 20, 1.2)),
                List.of(lock("a.A#renamed", 12, 1.4), lock("a.C#g", 20, 1.2))))
        .containsExactly("new - 20", "gone 20 -", "unchanged 10 12");
  }

  @Test
  void aJdkLockIsKnownByItsCaller() {
    Site table = Site.of("java.util.Hashtable#get", "Hashtable.java", 380);
    assertThat(
            changes(
                List.of(lock(table.withVia(Site.of("a.A#f", "A.java", 1)), 1.4)),
                List.of(lock(table.withVia(Site.of("a.B#f", "B.java", 1)), 1.4))))
        .containsExactly("new - 380", "gone 380 -");
  }

  @Test
  void theGateWatchesOnlyWhatIsNewOrWorse() {
    Lock known = lock("a.A#f", 1, 1.9);
    Snapshot before = run(1000, known, lock("a.B#f", 1, 1.05));
    assertThat(Comparison.of(before, before).worstSpeedup()).isEqualTo(1);
    assertThat(Comparison.of(before, run(1000, known, lock("a.B#f", 1, 1.3))).worstSpeedup())
        .isEqualTo(1.3);
    assertThat(Comparison.of(before, run(1000, known, lock("a.C#f", 1, 1.2))).worstSpeedup())
        .isEqualTo(1.2);
    assertThat(Comparison.of(run(1000, lock("a.A#f", 1, 1.0)), run(1000, known)).worstSpeedup())
        .isEqualTo(1.9);
  }

  @Test
  void predictsForTheLocksThatWent() {
    Lock a = lock("a.A#f", 1, 1.4);
    Lock b = lock("a.B#f", 1, 1.3);
    Lock c = lock("a.C#f", 1, 1.1);
    Snapshot before = run(1200, a, b, c);
    assertThat(Comparison.of(before, before).predicted()).isEqualTo(Estimate.NO_GAIN);
    assertThat(Comparison.of(before, run(1000, a, c)).predicted()).isEqualTo(b.speedup());
    assertThat(Comparison.of(before, run(1000, c)).predicted())
        .isEqualTo(new Estimate(1.6, a.speedup().low(), 1.7));
    assertThat(Comparison.of(before, run(1000)).predicted()).isEqualTo(ALL_FIXES);
  }

  @Test
  void onlyWholeRunsGiveAnObtainedGain() {
    assertThat(
            Comparison.of(new Snapshot(3600, 3, true, ALL_FIXES, List.of()), run(1000)).obtained())
        .hasValue(1.2);
    assertThat(
            Comparison.of(new Snapshot(1200, 1, false, ALL_FIXES, List.of()), run(1000)).obtained())
        .isEmpty();
  }

  private static List<String> changes(List<Lock> before, List<Lock> after) {
    return Comparison.of(run(1, before.toArray(Lock[]::new)), run(1, after.toArray(Lock[]::new)))
        .changes()
        .stream()
        .map(
            change ->
                change.status().label() + " " + line(change.before()) + " " + line(change.after()))
        .toList();
  }

  private static String line(Lock lock) {
    return lock == null ? "-" : String.valueOf(lock.sites().get(0).line());
  }

  private static Snapshot run(long wallNanos, Lock... locks) {
    return new Snapshot(wallNanos, 1, true, ALL_FIXES, List.of(locks));
  }

  private static Lock lock(String method, int line, double speedup) {
    return lock(Site.of(method, "File.java", line), speedup);
  }

  private static Lock lock(Site site, double speedup) {
    Estimate gain = new Estimate(speedup, speedup - 0.02, speedup + 0.02);
    return new Lock(
        1,
        "java.lang.Object",
        List.of(site),
        PairKind.READ_READ,
        Remedy.SHARE,
        100,
        1 - 1 / speedup,
        gain,
        speedup == 1);
  }
}
