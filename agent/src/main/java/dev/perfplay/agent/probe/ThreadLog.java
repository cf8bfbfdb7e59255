package dev.perfplay.agent.probe;

import dev.perfplay.agent.probe.access.Tracer;
import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/**
 * Everything that the probes know about one thread. That thread alone writes it, except as noted.
 */
public final class ThreadLog {
  private static final int[] NO_COUNTS = {};

  /** With the array's header, a cache line: the object before it may be another thread's. */
  private static final int UNUSED_COUNTS = 12;

  public final Thread thread;
  public final int number;
  public final boolean virtual;
  public final EventBuffer buffer = new EventBuffer();
  public final HeldLocks held = new HeldLocks();
  final LockIds lockIds = new LockIds();

  /** The next log in the same bucket of {@link ThreadLogs}. */
  volatile @Nullable ThreadLog sameBucket;

  /** The next log that the recorder has yet to hear of. */
  public @Nullable ThreadLog nextNew;

  /** While set, the thread is running the recorder's code, and probes do nothing. */
  public boolean busy;

  /** Inside an explicit lock's own code, whose parking and accesses are not the program's. */
  public boolean inLock;

  /** Inside a class look-up or the linking of a call site, whose accesses are not the program's. */
  public int linking;

  /** How deep in that the thread was when it began to trace. Such a section is seen like any. */
  public int linkingAtSection;

  /** Present once the thread has recorded accesses. */
  public @Nullable Tracer tracer;

  public boolean tracing;

  /** Sections by {@link Sites#COUNTER}, after the unused ones. */
  private int[] counts = NO_COUNTS;

  /** The site of the call that is about to enter an explicit lock. */
  int callSite;

  /** One of the states of {@link Unfolding}. */
  byte unfolding;

  /** The latest of {@link Switches#rests} that the thread knows to be over. */
  int restsOver;

  /** It may be among the {@link QuietThreads}. */
  boolean quiet;

  /** The site of the explicit acquire in progress, if it has no entry among the held; else 0. */
  int bareSite;

  /** When the thread called a method that may be synchronized, or 0. */
  long approached;

  /** The lower quartile, roughly, of the time from an event to an acquire that has no request. */
  long usualGap;

  /** When the current blocking call began, or 0. */
  public long blockedSince;

  public int blockedReason;

  /** Blocked in a call whose end goes unseen if it throws. */
  boolean unsettled;

  /** The section that a condition wait has ended. */
  @Nullable Held suspended;

  boolean resumesTraced;
  long waitToken;
  long waitTimeout;
  int waitSite;
  int waiterSlots;

  /** The site of the last traced section whose signal has a record. */
  int signallingSite;

  /** What any blocking inside the current call is for. */
  int purpose;

  long purposePlace;

  /** How deep the thread is in calls of queues. */
  int queueCalls;

  boolean queueSetPurpose;

  /** Inside a latch, a barrier or the like, which reports its blocking as a whole. */
  public boolean inOrderCall;

  boolean parked;
  volatile boolean awaitsUnpark;

  /** Set by the thread that unparks this one. */
  volatile boolean unparked;

  /** Set by a thread that interrupts or wakes this one: the {@link #blockedSince} that it ended. */
  volatile long wokenSince;

  /** Its last wait was long, and nobody ended it. */
  boolean timedOut;

  /** A filter of the queues to which the thread has given an item. */
  long givesTo;

  /** Set by the recorder: the thread pauses in solo windows. */
  public volatile boolean contends;

  /** Its start was seen, so all of its CPU time falls in the recording. */
  public boolean forked;

  public volatile boolean ended;
  public long cpuAtEnd = -1;

  /** The thread itself, or the carrier that a virtual thread was last seen to mount. */
  public ThreadLog platform = this;

  /** Of a virtual thread: the length of its finished turns, which its carriers add up. */
  public long mountedNanos;

  /** Of a carrier: the virtual thread that it is running, and since when. */
  public volatile @Nullable ThreadLog carried;

  public long carriedSince;

  /** Up to this many {@link #sections}, a soloist need not look at its solo. */
  long aloneUntil;

  // Each section writes these. As the last longs they lie a cache line from either end of the
  // object, where the collector may put another thread's log.
  long lastTime;
  public long sections;

  ThreadLog(Thread thread, int number, boolean virtual) {
    this.thread = thread;
    this.number = number;
    this.virtual = virtual;
    int rests = Switches.rests;
    restsOver = Switches.resting ? rests - 1 : rests;
  }

  public boolean isCarrier() {
    return ThreadLogs.isCarrier(thread);
  }

  void count(int site) {
    int counter = UNUSED_COUNTS + Sites.COUNTER[site];
    if (counter >= counts.length) {
      growCounts(counter);
    }
    counts[counter]++;
    sections++;
  }

  /** Its sections so far at one counter. The recorder's thread may read a value that is late. */
  public int counted(int counter) {
    int[] all = counts;
    return UNUSED_COUNTS + counter < all.length ? all[UNUSED_COUNTS + counter] : 0;
  }

  @DontInline
  private void growCounts(int counter) {
    // The spare room also keeps two threads' counters off one cache line.
    int[] grown = new int[counter + (virtual ? 4 : 32)];
    System.arraycopy(counts, 0, grown, 0, counts.length);
    counts = grown;
  }

  /** Adds a record that has a time, after finishing any access that is still open. */
  public void timed(long header, long time, long b, long c, long d, long e, @Nullable Object with) {
    Tracer accesses = tracer;
    if (accesses != null) {
      accesses.flush();
    }
    lastTime = time;
    buffer.add(header, time, b, c, d, e, with);
  }

  /** Finishes a blocking call that ended by throwing, since no probe ran after it. */
  public void settle() {
    if (unsettled) {
      endBlocking();
    }
  }

  @DontInline
  private void endBlocking() {
    if (suspended != null) {
      ConditionWaits.end(this, true);
    } else {
      BlockingProbes.end(this, 0);
    }
  }
}
