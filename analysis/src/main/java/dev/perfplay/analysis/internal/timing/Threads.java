package dev.perfplay.analysis.internal.timing;

import dev.perfplay.analysis.TimeBreakdown;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.WaitReason;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The threads of one run, and where their time went. */
public final class Threads {
  /** A thread that is still there at the end and used less of a core than this was idle. */
  private static final double DORMANT = 0.02;

  private @Nullable ThreadTimes[] threads = new ThreadTimes[16];
  private int count;
  private long collectorNanos;
  private boolean hasCpu;
  private final Map<TimeBreakdown.Activity, UnseenWaits> unseen =
      new EnumMap<>(TimeBreakdown.Activity.class);
  private final Thinning thinning;

  public Threads(Thinning thinning) {
    this.thinning = thinning;
  }

  /** The thread, which has lived at least between the two times. */
  public ThreadTimes touch(int number, long from, long to) {
    ThreadTimes thread = find(number);
    if (thread == null) {
      if (number >= threads.length) {
        threads = Arrays.copyOf(threads, Math.max(number + 1, threads.length * 2));
      }
      thread = threads[number] = new ThreadTimes(from);
      count++;
    }
    thread.to = to;
    return thread;
  }

  public @Nullable ThreadTimes find(long thread) {
    return thread >= 0 && thread < threads.length ? threads[(int) thread] : null;
  }

  public ThreadTimes get(int thread) {
    return Objects.requireNonNull(find(thread));
  }

  public IntStream numbers() {
    return IntStream.range(0, threads.length).filter(thread -> threads[thread] != null);
  }

  public int count() {
    return count;
  }

  public String nameOf(long thread, Symbols symbols) {
    ThreadTimes times = find(thread);
    return times == null || times.name == 0 ? "thread " + thread : symbols.name(times.name);
  }

  public void blocked(Event event, ThreadTimes thread, boolean forResource) {
    long waited = Math.min(event.waited, event.time - thread.from);
    thread.idleSinceRelease += waited;
    if (forResource) {
      thread.resourceNanos += waited;
      unseen(TimeBreakdown.Activity.RESOURCE_WAIT).add(event, thread);
    } else if (event.reason == WaitReason.IO) {
      thread.ioNanos += waited;
      unseen(TimeBreakdown.Activity.IO).add(event, thread);
    } else if (event.reason == WaitReason.RECORDER || event.reason == WaitReason.FUTEX) {
      thread.unexplainedNanos += waited;
    } else {
      thread.idleNanos += waited;
      unseen(TimeBreakdown.Activity.IDLE).add(event, thread);
    }
  }

  private UnseenWaits unseen(TimeBreakdown.Activity activity) {
    UnseenWaits waits = unseen.get(activity);
    if (waits == null) {
      waits = new UnseenWaits(thinning);
      unseen.put(activity, waits);
    }
    return waits;
  }

  public void cpu(Event event) {
    ThreadTimes thread = find(event.target);
    if (thread != null) {
      thread.cpuNanos += event.value;
      hasCpu = true;
    }
  }

  public void collector(Event pause) {
    collectorNanos += pause.waited;
  }

  /** Adds the nanoseconds that went to each activity. */
  public void addActivities(
      Map<TimeBreakdown.Activity, Double> nanos, long runFrom, long runTo, double lockWaitNanos) {
    double active = 0;
    double cpu = 0;
    for (int number : numbers().toArray()) {
      ThreadTimes thread = get(number);
      long blocked =
          thread.resourceNanos + thread.ioNanos + thread.idleNanos + thread.unexplainedNanos;
      double rest = (double) Math.max(0, thread.endIn(runTo) - thread.from - blocked);
      add(nanos, TimeBreakdown.Activity.RESOURCE_WAIT, (double) thread.resourceNanos);
      add(nanos, TimeBreakdown.Activity.IO, (double) thread.ioNanos);
      add(nanos, TimeBreakdown.Activity.IDLE, (double) thread.idleNanos);
      add(nanos, TimeBreakdown.Activity.UNEXPLAINED, (double) thread.unexplainedNanos);
      // A wait that outlasts the run has no event.
      double silent = Math.min(rest, (double) (thread.endIn(runTo) - thread.to));
      double dormant = hasCpu && (double) thread.cpuNanos < DORMANT * silent ? silent : 0;
      add(nanos, TimeBreakdown.Activity.IDLE, dormant);
      active += rest - dormant;
      cpu += (double) thread.cpuNanos;
    }
    double lockWaits = Math.min(lockWaitNanos, active);
    double stopped = (double) collectorNanos / (double) Math.max(1, runTo - runFrom);
    double collector = Math.min(1, stopped) * (active - lockWaits);
    double left = active - lockWaits - collector;
    double running = hasCpu ? Math.min(cpu, left) : left;
    add(nanos, TimeBreakdown.Activity.LOCK_WAIT, lockWaits);
    add(nanos, TimeBreakdown.Activity.COLLECTOR, collector);
    add(nanos, TimeBreakdown.Activity.RUNNING, running);
    explain(nanos, left - running);
  }

  /** Shares out the time of which no event tells. Waits that thinned windows hid lie in it. */
  private void explain(Map<TimeBreakdown.Activity, Double> nanos, double untold) {
    double estimated = unseen.values().stream().mapToDouble(UnseenWaits::nanos).sum();
    double fitting = estimated > untold ? untold / estimated : 1;
    unseen.forEach((activity, waits) -> add(nanos, activity, fitting * waits.nanos()));
    add(nanos, TimeBreakdown.Activity.UNEXPLAINED, Math.max(0, untold - estimated));
  }

  private static void add(
      Map<TimeBreakdown.Activity, Double> nanos, TimeBreakdown.Activity activity, double amount) {
    nanos.merge(activity, amount, Double::sum);
  }
}
