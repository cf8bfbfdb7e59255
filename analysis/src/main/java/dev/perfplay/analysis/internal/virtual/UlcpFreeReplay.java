package dev.perfplay.analysis.internal.virtual;

import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.internal.section.Window;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Replays a run without its unnecessary lock order.
 *
 * <p>A complete window is replayed as it streams by. Timing windows must wait for the kinds, which
 * are known only at the end, so an evenly spread sample of them is kept until then.
 */
public final class UlcpFreeReplay extends StepSink {
  private static final int LOOK_AHEAD = 1 << 19;
  private static final int KEPT_STEPS = 1 << 19;

  private static final ReplayRules EXACT =
      ReplayRules.ulcpFree((first, second) -> PairKind.UNKNOWN);

  private final Long2LongOpenHashMap gains = new Long2LongOpenHashMap();
  private final List<Kept> kept = new ArrayList<>();
  private final IdentityHashMap<Window, Kept> byWindow = new IdentityHashMap<>();
  private @Nullable Window newest;
  private @Nullable Live live;
  private int replays;
  private int timingWindows;
  private int stride = 1;
  private long earlierWeight;
  private long degradation;
  private long replayedNanos;

  /**
   * What dropping the order saves.
   *
   * @param gains by the {@link Pair#key} of the two sites
   * @param replayedNanos the part of the run that the other two figures cover
   */
  public record Result(long degradationNanos, Long2LongOpenHashMap gains, long replayedNanos) {}

  private record Live(Window window, Steps steps, VirtualReplay replay) {}

  private static final class Kept {
    final Window window;
    final int number;
    final Steps steps = new Steps();
    long cutAt = Long.MAX_VALUE;

    Kept(Window window, int number) {
      this.window = window;
      this.number = number;
    }
  }

  @Override
  @Nullable Steps stepsOf(Window window, long time) {
    if (live != null && live.window == window) {
      return live.steps;
    }
    if (newest == null || window.from >= newest.from) {
      begin(window);
    }
    if (window.isComplete()) {
      return releasesOf(window);
    }
    Kept stretch = byWindow.get(window);
    if (stretch == null || stretch.cutAt != Long.MAX_VALUE) {
      return null;
    }
    if (stretch == kept.get(kept.size() - 1)
        && earlierWeight + stretch.steps.weight() > KEPT_STEPS) {
      makeRoom(stretch, time);
      return stretch.cutAt == Long.MAX_VALUE ? releasesOf(window) : null;
    }
    return stretch.steps;
  }

  @Override
  @Nullable Steps releasesOf(Window window) {
    if (live != null && live.window == window) {
      return live.steps;
    }
    Kept stretch = byWindow.get(window);
    return stretch == null ? null : stretch.steps;
  }

  @Override
  void queued() {
    if (live != null) {
      Steps steps = live.steps;
      while (!steps.isEmpty() && (!steps.isBlocked() || steps.weight() > LOOK_AHEAD)) {
        steps.replayNext(live.replay);
      }
    }
  }

  /** Replays what is left. */
  public Result finish(ReplayRules.Kinds kinds) {
    endLive();
    ReplayRules rules = ReplayRules.ulcpFree(kinds);
    for (Kept stretch : kept) {
      long length = Math.min(stretch.cutAt, stretch.window.to) - stretch.window.from;
      complete(stretch.steps, new VirtualReplay(++replays, rules, gains), length);
    }
    kept.clear();
    byWindow.clear();
    return new Result(degradation, gains, replayedNanos);
  }

  private void begin(Window window) {
    if (window == newest) {
      return;
    }
    newest = window;
    if (window.isComplete()) {
      endLive();
      live = new Live(window, new Steps(), new VirtualReplay(++replays, EXACT, gains));
    } else if (timingWindows++ % stride == 0) {
      earlierWeight += kept.isEmpty() ? 0 : kept.get(kept.size() - 1).steps.weight();
      Kept stretch = new Kept(window, timingWindows - 1);
      kept.add(stretch);
      byWindow.put(window, stretch);
    }
  }

  /** Cuts a window that takes much of the room by itself, and drops every other one. */
  private void makeRoom(Kept growing, long time) {
    if (growing.steps.weight() > KEPT_STEPS / 4) {
      growing.cutAt = time;
    }
    if (kept.size() > 1) {
      stride = Math.min(stride * 2, 1 << 30);
      kept.removeIf(stretch -> stretch.number % stride != 0);
      byWindow.values().removeIf(stretch -> stretch.number % stride != 0);
    }
    earlierWeight = kept.stream().limit(kept.size() - 1L).mapToLong(k -> k.steps.weight()).sum();
  }

  private void endLive() {
    if (live != null) {
      complete(live.steps, live.replay, live.window.to - live.window.from);
      live = null;
    }
  }

  private void complete(Steps steps, VirtualReplay replay, long length) {
    while (!steps.isEmpty()) {
      steps.replayNext(replay);
    }
    degradation += Math.min(replay.finish(), length);
    replayedNanos += length;
  }
}
