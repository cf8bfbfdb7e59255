package dev.perfplay.replay;

import dev.perfplay.analysis.SectionWalk;
import dev.perfplay.trace.Trace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A trace made ready to run on real threads, any number of times. */
public final class Replay {
  /** The length of a shorter replay is mostly that of waking its threads. */
  public static final long SHORTEST_TIMED_NANOS = 10_000_000;

  private final Script script;
  private final Span span;

  private Replay(Script script, Span span) {
    this.script = script;
    this.span = span;
  }

  /** Loads the whole trace, or the busiest timed window of one that was recorded in windows. */
  public static Replay load(Trace trace) throws IOException {
    return load(trace, 0, Long.MAX_VALUE);
  }

  /** As {@link #load(Trace)}, within these times of the trace. */
  public static Replay load(Trace trace, long fromNanos, long toNanos) throws IOException {
    Span span = Span.within(trace, fromNanos, toNanos);
    var builder = new ScriptBuilder(trace.symbols(), span);
    SectionWalk.of(trace).visit(builder);
    return new Replay(builder.build(), span);
  }

  /** The part of the trace that is replayed. */
  public Span span() {
    return span;
  }

  public long recordedNanos() {
    return script.recordedNanos;
  }

  public int threads() {
    return script.lanes.size();
  }

  public int sections() {
    return script.holds.size();
  }

  /** How many sections lack their accesses, and so keep their order in the ULCP-free trace. */
  public long unknownSections() {
    return script.holds.stream().filter(hold -> hold.unknown).count();
  }

  /** Replays {@code runs} times, after a short rehearsal that is not timed. */
  public ReplayResult run(Schedule schedule, Locking locking, int runs)
      throws ReplayException, InterruptedException {
    if (runs < 1) {
      throw new IllegalArgumentException("runs must be at least 1, not " + runs);
    }
    return run(Plan.of(script, schedule, locking), runs);
  }

  static ReplayResult run(Plan plan, int runs) throws ReplayException, InterruptedException {
    Rehearsal.hold(plan);
    List<Long> lengths = new ArrayList<>();
    long differing = 0;
    for (int run = 0; run < runs; run++) {
      var stage = new Stage(plan);
      lengths.add(stage.perform());
      differing += stage.shadow.differingReads();
      if (plan.keepsConflictOrder()) {
        stage.shadow.requireRecordedValues();
      }
    }
    return new ReplayResult(List.copyOf(lengths), plan.script().cells.checkedReads(), differing);
  }

  Script script() {
    return script;
  }
}
