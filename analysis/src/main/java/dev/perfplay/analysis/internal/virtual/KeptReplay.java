package dev.perfplay.analysis.internal.virtual;

import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.analysis.internal.section.Pair;
import dev.perfplay.analysis.internal.section.Window;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/** Keeps the first million sections or so, to replay them under rules that are chosen later. */
public final class KeptReplay extends StepSink {
  private static final int LIMIT = 2_200_000;

  private final Map<Window, Steps> windows = new LinkedHashMap<>();
  private long earlierWeight;
  private @Nullable Steps newest;
  private long cutAt = Long.MAX_VALUE;

  /** Hears the outcome, window by window. */
  public interface Observer {
    /**
     * A section has been replayed.
     *
     * @param waitKind the kind of the pair that made it wait, or else of any pair that it ends
     * @param offset how much the earlier windows have shrunk
     */
    void section(Hold hold, @Nullable PairKind waitKind, long offset);

    /** The window has ended, with each thread so far ahead, counting the earlier windows. */
    void windowEnded(Window window, IntToLongFunction leadOfThread);
  }

  @Override
  @Nullable Steps stepsOf(Window window, long time) {
    if (cutAt == Long.MAX_VALUE && newest != null && earlierWeight + newest.weight() > LIMIT) {
      cutAt = time;
    }
    if (cutAt != Long.MAX_VALUE) {
      return null;
    }
    Steps steps = windows.get(window);
    if (steps == null) {
      earlierWeight += newest == null ? 0 : newest.weight();
      steps = newest = new Steps();
      windows.put(window, steps);
    }
    return steps;
  }

  @Override
  @Nullable Steps releasesOf(Window window) {
    return windows.get(window);
  }

  /** When it stopped keeping sections, or {@link Long#MAX_VALUE}. */
  public long cutAt() {
    return cutAt;
  }

  /** Replays what was kept, once, and returns by how much the run shrank. */
  public long replay(ReplayRules rules, Observer observer) {
    long offset = 0;
    int id = 0;
    for (Map.Entry<Window, Steps> entry : windows.entrySet()) {
      Steps steps = entry.getValue();
      List<Hold> sections = steps.sections();
      // The replay draws the missing kinds, and then lets go of the pairs.
      @Nullable Pair[] pairs = new Pair[sections.size()];
      Arrays.setAll(pairs, i -> blockingPair(sections.get(i)));
      VirtualReplay replay = new VirtualReplay(++id, rules, new Long2LongOpenHashMap());
      while (!steps.isEmpty()) {
        steps.replayNext(replay);
      }
      for (int i = 0; i < pairs.length; i++) {
        Pair pair = pairs[i];
        observer.section(sections.get(i), pair == null ? null : pair.kind, offset);
      }
      long before = offset;
      offset += replay.finish();
      observer.windowEnded(entry.getKey(), thread -> before + replay.leadOf(thread));
    }
    return offset;
  }

  private static @Nullable Pair blockingPair(Hold hold) {
    for (Pair pair = hold.pairs; pair != null; pair = pair.sibling) {
      if (pair.blocking) {
        return pair;
      }
    }
    return hold.pairs;
  }
}
