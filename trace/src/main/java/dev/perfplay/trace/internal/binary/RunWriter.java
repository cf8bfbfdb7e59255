package dev.perfplay.trace.internal.binary;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.internal.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Encodes events into one run for each thread. Only threads with buffered events take memory. */
public final class RunWriter {
  private final List<Run> runs = new ArrayList<>();
  private @Nullable Run[] byThread = new Run[64];
  private int size;

  private static final class Run {
    final ByteSink bytes = new ByteSink();
    final int thread;
    long time;
    long target;

    Run(int thread) {
      this.thread = thread;
    }
  }

  public void add(Event event) {
    Run run = runOf(event.thread);
    ByteSink out = run.bytes;
    int before = out.size;
    long time = Math.max(run.time, Math.min(Limits.NANOS, event.time));
    out.putVarint(event.type.ordinal());
    out.putVarint(time - run.time);
    Fields.write(event, run.target, out);
    run.time = time;
    if (event.target != 0) {
      run.target = event.target;
    }
    size += out.size - before;
  }

  /** The bytes that are buffered. */
  public int size() {
    return size;
  }

  /** Moves each run to {@code out}, behind its thread and its length. */
  public void drainTo(ByteSink out) {
    for (Run run : runs) {
      out.putVarint(run.thread);
      out.putVarint(run.bytes.size);
      out.put(run.bytes);
      byThread[run.thread] = null;
    }
    runs.clear();
    size = 0;
  }

  private Run runOf(int thread) {
    if (thread < 0 || thread > Limits.THREADS) {
      throw new IllegalArgumentException("not the number of a thread: " + thread);
    }
    if (thread >= byThread.length) {
      byThread = Arrays.copyOf(byThread, Math.max(thread + 1, byThread.length * 2));
    }
    Run run = byThread[thread];
    if (run == null) {
      run = new Run(thread);
      byThread[thread] = run;
      runs.add(run);
    }
    return run;
  }
}
