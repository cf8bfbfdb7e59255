package dev.perfplay.cli.verify;

import dev.perfplay.cli.io.Failure;
import dev.perfplay.report.internal.Sites;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.WaitReason;
import dev.perfplay.trace.WindowKind;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.io.IOException;
import java.util.BitSet;
import java.util.Collection;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides from a trace with accesses whether a finding's lock may be dropped. It watches every
 * section of the finding's lock objects, wherever it is taken, since a writer that keeps the lock
 * is no safer beside readers that lost it.
 *
 * <p>A lock is warm after a tenth of the time and of the sections that follow its first use by a
 * second thread.
 */
final class Guard {
  private static final int WARM_UP_PARTS = 10;

  private final Symbols symbols;
  private final LongSet locks;
  private final Int2ObjectOpenHashMap<LongArrayList> heldByThread = new Int2ObjectOpenHashMap<>();
  private final Long2IntOpenHashMap firstUser = new Long2IntOpenHashMap();
  private WindowKind window = WindowKind.COMPLETE;
  private long seen;
  private long lastTime;
  private @Nullable Sighting shared;
  private @Nullable Sighting lastWrite;
  private @Nullable Sighting lastUnknown;
  private @Nullable Sighting lastHelper;
  private @Nullable Event conditionWait;
  private boolean signals;

  /** An event, and how many sections had been seen by then. */
  private record Sighting(Event event, long seen) {}

  private Guard(Symbols symbols, LongSet locks) {
    this.symbols = symbols;
    this.locks = locks;
  }

  static Guard over(Trace trace, Collection<Site> sites) throws IOException {
    Guard guard = new Guard(trace.symbols(), locksTakenAt(Set.copyOf(sites), trace));
    if (!guard.locks.isEmpty()) {
      trace.read(guard::take);
    }
    return guard;
  }

  /** The sections whose accesses were recorded. */
  long seen() {
    return seen;
  }

  /** Whether two threads took one of the locks. */
  boolean sawSharing() {
    return shared != null;
  }

  /** The time in the trace at which the lock is warm. */
  long warmNanos() {
    return warmAfter(shared == null ? 0 : shared.event().time, lastTime);
  }

  /** Refuses a lock that has a condition, or whose sections write once warm. */
  void requireReadOnly() throws Failure {
    if (conditionWait != null) {
      throw refusal("threads wait on its condition" + at(conditionWait));
    }
    if (signals) {
      throw refusal("its sections signal a condition, which needs the lock");
    }
    if (lastHelper != null && isWarm(lastHelper)) {
      throw refusal("once warm, its sections still start or join threads, which may write");
    }
    if (lastWrite != null && isWarm(lastWrite)) {
      Event write = lastWrite.event();
      String does = write.type == EventType.OPAQUE ? "make a call that may write, " : "write ";
      throw refusal("once warm, its sections still " + does + symbols.name(write.name) + at(write));
    }
  }

  /** Refuses a lock whose sections cannot be seen whole once warm. */
  void requireKnown() throws Failure {
    if (lastUnknown != null && isWarm(lastUnknown)) {
      String why = symbols.name(lastUnknown.event().name);
      throw refusal(
          "once warm, its sections are still unknown"
              + at(lastUnknown.event())
              + (why.isEmpty() ? "" : ": " + why));
    }
  }

  private boolean isWarm(Sighting sighting) {
    return sighting.event().time > warmNanos()
        && sighting.seen() > warmAfter(shared == null ? 0 : shared.seen(), seen);
  }

  private static long warmAfter(long first, long last) {
    return first + (last - first) / WARM_UP_PARTS;
  }

  private static LongSet locksTakenAt(Set<Site> sites, Trace trace) throws IOException {
    LongSet locks = new LongOpenHashSet();
    BitSet judged = new BitSet();
    BitSet wanted = new BitSet();
    trace.read(
        event -> {
          if (event.type.isAcquire()) {
            if (!judged.get(event.site)) {
              judged.set(event.site);
              wanted.set(event.site, sites.contains(trace.symbols().site(event.site)));
            }
            if (wanted.get(event.site)) {
              locks.add(event.target);
            }
          }
        });
    return locks;
  }

  private void take(Event event) {
    switch (event.type) {
      case WINDOW -> window = event.window;
      case ACQUIRE, ACQUIRE_SHARED -> {
        if (locks.contains(event.target)) {
          open(event);
        }
      }
      case RELEASE -> held(event).rem(event.target);
      case WRITE, UPDATE, OPAQUE -> lastWrite = ifInSection(event, lastWrite);
      case UNKNOWN -> lastUnknown = ifInSection(event, lastUnknown);
      case FORK, JOIN -> lastHelper = ifInSection(event, lastHelper);
      case SIGNAL -> signals |= event.reason == WaitReason.CONDITION && !held(event).isEmpty();
      default -> {}
    }
  }

  private @Nullable Sighting ifInSection(Event event, @Nullable Sighting otherwise) {
    return held(event).isEmpty() ? otherwise : new Sighting(event.copy(), seen);
  }

  private void open(Event acquire) {
    lastTime = acquire.time;
    if (acquire.has(Event.AFTER_WAIT)) {
      conditionWait = acquire.copy();
    }
    int first = firstUser.putIfAbsent(acquire.target, acquire.thread);
    if (shared == null && first != 0 && first != acquire.thread) {
      shared = new Sighting(acquire.copy(), seen);
    }
    if (window == WindowKind.COMPLETE || window == WindowKind.ACCESS || acquire.has(Event.TRACED)) {
      seen++;
      held(acquire).add(acquire.target);
    }
  }

  private LongArrayList held(Event event) {
    return heldByThread.computeIfAbsent(event.thread, thread -> new LongArrayList());
  }

  private String at(Event event) {
    return event.site == 0 ? "" : " in " + Sites.describe(symbols.site(event.site));
  }

  static Failure refusal(String reason) {
    return new Failure("refusing to drop the lock: " + reason);
  }
}
