package dev.perfplay.pthread.internal.convert;

import dev.perfplay.pthread.internal.names.Conventions;
import dev.perfplay.pthread.internal.names.Names;
import dev.perfplay.pthread.internal.spool.Records;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.io.IOException;

/** Writes acquires, releases and the calls that a lock's holder makes. */
final class SectionWriter {
  // From record/section.h.
  private static final String[] LOCK_TYPES = {
    "pthread_mutex_t", "pthread_rwlock_t", "pthread_spinlock_t", "GMutex", "mtx_t"
  };
  private static final int SHARED = 8;
  private static final int TRACED = 16;
  private static final int AFTER_WAIT = 32;
  private static final int FAILED = 64;

  private final Names names;
  private final Windows windows;
  private final Sites sites;
  private final Targets targets;
  private final AccessWriter accesses;
  private final Output out;
  private final Long2IntMap lockNames = new Long2IntOpenHashMap();
  private final Long2IntMap calleeNames = new Long2IntOpenHashMap();

  SectionWriter(Survey survey, Sites sites, Targets targets, AccessWriter accesses, Output out) {
    this.names = survey.names;
    this.windows = survey.windows;
    this.sites = sites;
    this.targets = targets;
    this.accesses = accesses;
    this.out = out;
  }

  void acquire(ThreadState thread) throws IOException {
    Records record = thread.records;
    int flags = record.detail();
    boolean failed = (flags & FAILED) != 0;
    boolean traced = (flags & TRACED) != 0;
    EventType side = (flags & SHARED) != 0 ? EventType.ACQUIRE_SHARED : EventType.ACQUIRE;
    Sites.Place place = sites.of(record.word(3));
    Event event = out.begin(failed ? EventType.ACQUIRE_FAILED : side, thread.number());
    event.target = targets.at(record.subject());
    event.name = lockName(record.subject(), flags);
    event.site = place.site();
    event.stack = place.stack();
    event.waited = record.word(2);
    event.value = record.word(4);
    event.flags = (traced ? Event.TRACED : 0) | ((flags & AFTER_WAIT) != 0 ? Event.AFTER_WAIT : 0);
    out.write();
    if (failed) {
      return;
    }
    thread.held.put(record.subject(), event.target);
    thread.unknown = false;
    if (!traced && windows.at(event.time - event.waited).hasAccesses()) {
      accesses.writeUnknown(thread, "a section that began as the window changed", 0);
    }
  }

  void release(ThreadState thread) throws IOException {
    Records record = thread.records;
    thread.addSteps(record.steps(2));
    thread.calls.remove(record.subject());
    Event event = out.begin(EventType.RELEASE, thread.number());
    event.target = thread.held.remove(record.subject());
    event.steps = thread.takeSteps();
    out.write();
    if (thread.held.isEmpty()) {
      thread.publishBlocks();
    }
  }

  void call(ThreadState thread) throws IOException {
    Records record = thread.records;
    thread.addSteps(record.steps(1));
    int name = calleeNames.computeIfAbsent(record.word(2), (long callee) -> calleeName(callee));
    if (name != 0 && out.hasRoomForAccesses()) {
      thread.calls.put(record.address(1), new ThreadState.Call(sites.at(record.subject()), name));
      Event event = beginCall(EventType.CALL, thread);
      event.name = name;
      event.site = sites.at(record.subject());
      out.write();
    }
  }

  void callReturn(ThreadState thread) throws IOException {
    thread.addSteps(thread.records.steps(1));
    if (thread.calls.remove(thread.records.address(1)) != null) {
      beginCall(EventType.RETURN, thread);
      out.write();
    }
  }

  /** The lock's symbol if it is a global, or else its type. */
  int lockName(long lock, int flags) {
    return lockNames.computeIfAbsent(
        lock << 3 | (flags & 7),
        (long key) ->
            out.symbols.nameId(
                names.symbolAt(lock).orElse(LOCK_TYPES[(flags & 7) % LOCK_TYPES.length])));
  }

  private Event beginCall(EventType type, ThreadState thread) {
    Event event = out.begin(type, thread.number());
    event.target = thread.held.get(thread.records.address(1));
    event.steps = thread.takeSteps();
    return event;
  }

  /** 0 for the call that ends the section, which is not something to move out of it. */
  private int calleeName(long callee) {
    String name = names.describe(callee);
    return callee == 0 || Conventions.isUnlocking(name) ? 0 : out.symbols.nameId(name);
  }
}
