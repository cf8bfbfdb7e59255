package dev.perfplay.report;

import dev.perfplay.analysis.Advice;
import dev.perfplay.analysis.Coverage;
import dev.perfplay.analysis.Deadlock;
import dev.perfplay.analysis.Estimate;
import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.Group;
import dev.perfplay.analysis.Histogram;
import dev.perfplay.analysis.LockSite;
import dev.perfplay.analysis.NothingToReport;
import dev.perfplay.analysis.OtherWait;
import dev.perfplay.analysis.PairCounts;
import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.Remedy;
import dev.perfplay.analysis.ReplaySummary;
import dev.perfplay.analysis.Report;
import dev.perfplay.analysis.RunResult;
import dev.perfplay.analysis.RunSummary;
import dev.perfplay.analysis.TimeBreakdown;
import dev.perfplay.analysis.TimeBreakdown.Activity;
import dev.perfplay.analysis.Waiting;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.WaitReason;
import java.util.ArrayList;
import java.util.List;

/** Reports made by hand, so that golden files change only when the layout does. */
public final class Reports {
  /** A name that tries to be markup, a link, a frame separator and a terminal command. */
  public static final String HOSTILE =
      "</script><img/src=x/onerror=alert(1)>\"'`;|[x](http://h){0}\u001b[2J\u009b\u202e\n#*_@a$1";

  private static final long MS = 1_000_000;
  private static final PairCounts PAIRS = new PairCounts(0, 91_000, 0, 0, 400, 0);
  private static final ReplaySummary REPLAY =
      new ReplaySummary(2100 * MS, 1400 * MS, 700 * MS, 90 * MS);
  private static final Histogram DURATIONS =
      new Histogram(
          1000,
          900_000,
          700,
          21_000,
          30_000,
          List.of(
              new Histogram.Bucket(512, 1024, 900),
              new Histogram.Bucket(1024, 2048, 85),
              new Histogram.Bucket(16_384, 32_768, 15)));

  /** Goes at the end of every name. */
  private final String tail;

  private Reports(String tail) {
    this.tail = tail;
  }

  /** A read-mostly cache, a needed lock and a negligible one. */
  public static Report typical() {
    return new Reports("").report(false);
  }

  /** The same in a program that runs for a set time. */
  static Report ofSetLength() {
    return new Reports("").report(false, Estimate.NO_GAIN);
  }

  /** All that a report can hold: also a deadlock, a starved pool, polling and two runs. */
  public static Report troubled() {
    return new Reports("").report(true);
  }

  /** As {@link #troubled}, with {@link #HOSTILE} in every name. */
  public static Report hostile() {
    return new Reports(HOSTILE).report(true);
  }

  /** As {@link #typical}, with a wait for a semaphore that takes 4% of the threads' time. */
  public static Report withOtherWait(long millis) {
    Report base = typical();
    Site latch = Site.of("shop.Page#latch", "Page.java", 9);
    OtherWait wait =
        new OtherWait(
            latch, List.of(), WaitReason.SEMAPHORE, "a permit", 4, 9, millis * MS, MS, 0.04, false);
    return new Report(
        base.run(),
        base.pairs(),
        base.replay(),
        base.groups(),
        base.prediction(),
        base.findings(),
        base.time(),
        List.of(wait),
        base.deadlocks(),
        base.runs(),
        base.warnings(),
        base.nothingToReport());
  }

  public static Report empty() {
    return new Report(
        new RunSummary(40 * MS, 1, 12, true, false, 2, 2, false, "jvm", ""),
        PairCounts.NONE,
        new ReplaySummary(40 * MS, 40 * MS, 0, 0),
        List.of(),
        Estimate.NO_GAIN,
        List.of(),
        new TimeBreakdown(40 * MS, List.of(new TimeBreakdown.Part(Activity.RUNNING, 40 * MS, 1))),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        NothingToReport.ONE_THREAD);
  }

  private Report report(boolean troubled) {
    return report(troubled, new Estimate(1.43, 1.31, 1.52));
  }

  private Report report(boolean troubled, Estimate gain) {
    RunSummary run =
        new RunSummary(
            2100 * MS, 4, 1_250_000, !troubled, true, 2, 2, false, "jvm", "java Shop" + tail);
    Site pool = site("shop.Pool#borrow", "Pool.java", 57);
    OtherWait starved =
        new OtherWait(
            pool,
            List.of(pool),
            WaitReason.SEMAPHORE,
            "a semaphore" + tail,
            4,
            900,
            3000 * MS,
            48 * MS,
            0.36,
            troubled);
    Deadlock deadlock =
        new Deadlock(
            List.of(
                new Deadlock.Link(
                    "worker-1" + tail, "shop.Account" + tail, "worker-2", pool, List.of(pool)),
                new Deadlock.Link(
                    "worker-2", "shop.Ledger", "worker-1" + tail, pool, List.of(pool))));
    List<RunResult> runs = new ArrayList<>();
    for (String label : troubled ? List.of("threads=2" + tail, "threads=4") : List.of("run 1")) {
      runs.add(new RunResult(label, run, PAIRS, REPLAY, gain, 0.33, 22 * MS, 0.01));
    }
    return new Report(
        run,
        PAIRS,
        REPLAY,
        List.of(new Group(List.of(site("shop.Cache#get", "Cache.java", 5)), 91_000, 790 * MS, 1)),
        gain,
        List.of(
            cache(gain, troubled),
            needed(2, "shop.Journal#append", 310 * MS),
            needed(3, "shop.Ids#next", 40_000)),
        new TimeBreakdown(
            8400 * MS,
            List.of(
                new TimeBreakdown.Part(Activity.RUNNING, 6090 * MS, 0.725),
                new TimeBreakdown.Part(Activity.LOCK_WAIT, 2310 * MS, 0.275),
                new TimeBreakdown.Part(Activity.IO, 0, 0))),
        troubled ? List.of(starved) : List.of(),
        troubled ? List.of(deadlock) : List.of(),
        runs,
        troubled ? List.of("A damaged block was skipped." + tail) : List.of(),
        null);
  }

  private Finding cache(Estimate gain, boolean troubled) {
    Site get = site("shop.Cache#get", "Cache.java", 5);
    Site put = site("shop.Cache#put", "Cache.java", 11);
    List<Site> stack = List.of(get, site("shop.Shop#price", "Shop.java", 31));
    String field = "shop.Cache.size" + tail;
    Waiting waiting = new Waiting(1960 * MS, 40 * MS, 0);
    Advice share =
        new Advice(
            Remedy.SHARE,
            List.of(),
            "Let readers overlap: use a ConcurrentHashMap." + tail,
            List.of("Cache.get only reads." + tail),
            troubled ? List.of("The store at Cache.java:7 never ran." + tail) : List.of(),
            troubled ? List.of("shop.Shop.ready" + tail) : List.of(),
            gain,
            new Estimate(1.8, 1.6, 1.9),
            troubled);
    return new Finding(
        1,
        "java.util.HashMap" + tail,
        1,
        List.of(
            new LockSite(
                get, 1_000_000, 12_000, 900 * MS, 1990 * MS, 1980 * MS, List.of(field), List.of()),
            new LockSite(put, 2000, 20, 9 * MS, 10 * MS, 20 * MS, List.of(field), List.of(field))),
        PairKind.READ_READ,
        PAIRS,
        4,
        waiting,
        0.238,
        DURATIONS,
        DURATIONS,
        share,
        troubled ? List.of(share) : List.of(),
        new Estimate(1.47, 1.4, 1.55),
        List.of(new Finding.Conflict(field, false, List.of(put))),
        List.of(new Finding.Writer(put, field, 20)),
        new Coverage(
            1_002_000,
            12_020,
            troubled ? 7 : 0,
            troubled ? List.of(new Coverage.Reason("a native call" + tail, put, 7)) : List.of()),
        List.of(new Finding.Blame(stack, stack, new Waiting(1900 * MS, 0, 0))),
        List.of(
            new Finding.CoreGain(1, Estimate.NO_GAIN, Estimate.NO_GAIN, false),
            new Finding.CoreGain(2, gain, gain, false),
            new Finding.CoreGain(4, new Estimate(2.1, 1.7, 2.6), gain, true)),
        troubled ? List.of(new Finding.Polling(get, List.of(field), 80_000, 300 * MS)) : List.of(),
        troubled ? List.of(new Finding.StretchedTimeout(get, 3, 50 * MS, 410 * MS)) : List.of(),
        List.of(new Finding.InRun("run 1" + tail, PAIRS, waiting.nanos(), gain, gain)),
        false);
  }

  private Finding needed(int rank, String caller, long waitNanos) {
    Site site =
        new Site(
            "java.io.PrintStream#write",
            "PrintStream.java",
            541,
            550,
            true,
            site(caller, "Shop.java", 20 * rank));
    Advice none =
        new Advice(
            Remedy.NONE,
            List.of(),
            "Keep the lock: each entry depends on the last.",
            List.of(),
            List.of(),
            List.of(),
            Estimate.NO_GAIN,
            Estimate.NO_GAIN,
            false);
    return new Finding(
        rank,
        "java.io.PrintStream",
        1,
        List.of(
            new LockSite(
                site, 9000, 300, 200 * MS, waitNanos, waitNanos, List.of(), List.of("out"))),
        PairKind.TRUE_CONFLICT,
        new PairCounts(0, 0, 0, 0, 4000, 0),
        4,
        new Waiting(0, waitNanos, 0),
        waitNanos / (8400.0 * MS),
        DURATIONS,
        Histogram.EMPTY,
        none,
        List.of(),
        new Estimate(1.04, 1, 1.08),
        List.of(new Finding.Conflict("out", false, List.of(site))),
        List.of(new Finding.Writer(site, "out", 300)),
        new Coverage(9000, 300, 0, List.of()),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        waitNanos < MS,
        new Estimate(1.21, 1.1, 1.3));
  }

  private Site site(String method, String file, int line) {
    return Site.of(method + tail, file + tail, line);
  }
}
