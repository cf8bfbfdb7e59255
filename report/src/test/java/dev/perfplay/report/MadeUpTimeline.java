package dev.perfplay.report;

import dev.perfplay.analysis.Timeline;
import dev.perfplay.trace.Site;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Threads that wait for the lock of finding 1 before each section, and after the fix do not. */
public record MadeUpTimeline(int threads, int sectionsEach, String name) implements Timelines {
  private static final long PERIOD = 100_000;
  private static final List<Timeline.State> WAITS =
      List.of(
          Timeline.State.NEEDLESS_WAIT, Timeline.State.NEEDED_WAIT, Timeline.State.UNKNOWN_WAIT);

  @Override
  public Timeline withFix(int rank) {
    long length = sectionsEach * PERIOD;
    return new Timeline(
        lanes(true),
        rank == 0 ? List.of() : lanes(false),
        length,
        length / 2,
        List.of(
            Site.of(
                "shop.Cache#get" + (name.equals(Reports.HOSTILE) ? name : ""), "Cache.java", 5)),
        List.of(new Timeline.Stretch(0, length)),
        false);
  }

  private List<Timeline.Lane> lanes(boolean waits) {
    return IntStream.rangeClosed(1, threads)
        .<Timeline.Lane>mapToObj(thread -> new Lane(thread, waits))
        .toList();
  }

  private final class Lane implements Timeline.Lane {
    private final int thread;
    private final int spansEach;
    private final long period;

    Lane(int thread, boolean waits) {
      this.thread = thread;
      this.spansEach = waits ? 2 : 1;
      this.period = waits ? PERIOD : PERIOD / 2;
    }

    @Override
    public int thread() {
      return thread;
    }

    @Override
    public String name() {
      return name + thread;
    }

    @Override
    public long fromNanos() {
      return 0;
    }

    @Override
    public long toNanos() {
      return sectionsEach * period;
    }

    @Override
    public int size() {
      return sectionsEach * spansEach;
    }

    @Override
    public long start(int span) {
      return edge(span / spansEach, span % spansEach);
    }

    @Override
    public long end(int span) {
      return edge(span / spansEach, span % spansEach + 1);
    }

    @Override
    public Timeline.State state(int span) {
      return span % spansEach == spansEach - 1
          ? Timeline.State.HOLDING
          : WAITS.get(span / 2 % WAITS.size());
    }

    @Override
    public int site(int span) {
      return 0;
    }

    @Override
    public int rank(int span) {
      return 1;
    }

    private long edge(int section, int edge) {
      long step = period / 3;
      return section * period
          + edge * step
          + new SplittableRandom(((long) thread << 32) + section * 3L + edge).nextLong(step);
    }
  }
}
