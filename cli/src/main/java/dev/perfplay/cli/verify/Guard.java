package dev.perfplay.cli.verify;

import dev.perfplay.cli.io.Failure;
import dev.perfplay.report.internal.Sites;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.Trace;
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
 * <p>A lock is warm after a tenth of the sections that follow its first use by a second thread.
 */
final class Guard {
  private static final int WARM_UP_PARTS = 10;

  private final Symbols symbols;
  private final LongSet locks;
  private final Int2ObjectOpenHashMap<LongArrayList> heldByThread = new Int2ObjectOpenHashMap<>();
  private final Long2IntOpenHashMap firstUser = new Long2IntOpenHashMap();
  private WindowKind window = WindowKind.COMPLETE;
  private long seen;
  private long seenAlone = -1;
  private long seenAtObstacle;
  private @Nullable Event obstacle;
  private @Nullable Event conditionWait;

  private Guard(Symbols symbols, LongSet locks) {
    this.symbols = symbols;
    this.locks = locks;
  }

  /**
   * Gives the number of sections whose accesses were seen, which is 0 if none was.
   *
   * @throws Failure if the lock is still needed once warm
   */
  static long check(Trace trace, Collection<Site> sites) throws IOException {
    Guard guard = new Guard(trace.symbols(), locksTakenAt(Set.copyOf(sites), trace));
    if (guard.locks.isEmpty()) {
      return 0;
    }
    trace.read(guard::take);
    guard.refuseIfNeeded();
    return guard.seen;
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
      case WRITE, UPDATE, OPAQUE, UNKNOWN -> {
        if (!held(event).isEmpty()) {
          obstacle = event.copy();
          seenAtObstacle = seen;
        }
      }
      default -> {}
    }
  }

  private void open(Event acquire) {
    if (acquire.has(Event.AFTER_WAIT)) {
      conditionWait = acquire.copy();
    }
    int first = firstUser.putIfAbsent(acquire.target, acquire.thread);
    if (seenAlone < 0 && first != 0 && first != acquire.thread) {
      seenAlone = seen;
    }
    if (window == WindowKind.COMPLETE || window == WindowKind.ACCESS || acquire.has(Event.TRACED)) {
      seen++;
      held(acquire).add(acquire.target);
    }
  }

  private LongArrayList held(Event event) {
    return heldByThread.computeIfAbsent(event.thread, thread -> new LongArrayList());
  }

  private void refuseIfNeeded() throws Failure {
    if (conditionWait != null) {
      throw refusal("threads wait on its condition" + at(conditionWait));
    }
    long alone = Math.max(0, seenAlone);
    if (obstacle == null || seenAtObstacle <= alone + (seen - alone) / WARM_UP_PARTS) {
      return;
    }
    String name = symbols.name(obstacle.name);
    String what =
        switch (obstacle.type) {
          case UNKNOWN -> "are still unknown" + (name.isEmpty() ? "" : " (" + name + ")");
          case OPAQUE -> "still make a call that may write, " + name;
          default -> "still write " + name;
        };
    throw refusal("once warm, its sections " + what + at(obstacle));
  }

  private String at(Event event) {
    return event.site == 0 ? "" : " in " + Sites.describe(symbols.site(event.site));
  }

  static Failure refusal(String reason) {
    return new Failure("refusing to drop the lock: " + reason);
  }
}
