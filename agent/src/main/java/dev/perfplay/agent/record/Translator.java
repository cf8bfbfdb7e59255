package dev.perfplay.agent.record;

import dev.perfplay.agent.probe.EventBuffer;
import dev.perfplay.agent.probe.Records;
import dev.perfplay.agent.probe.StackSample;
import dev.perfplay.agent.probe.ThreadLogs;
import dev.perfplay.agent.probe.access.Unknowns;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.UpdateOp;
import dev.perfplay.trace.WaitReason;
import org.jspecify.annotations.Nullable;

/** Turns the records of one thread at a time into events. */
final class Translator implements EventBuffer.Reader {
  /** By the type of record. */
  private static final EventType[] TYPES = {
    EventType.START, EventType.END, EventType.FORK, EventType.JOIN, EventType.ACQUIRE,
        EventType.ACQUIRE_SHARED,
    EventType.ACQUIRE_FAILED, EventType.RELEASE, EventType.IDLE, EventType.SIGNAL, EventType.AWAIT,
        EventType.READ,
    EventType.WRITE, EventType.UPDATE, EventType.OPAQUE, EventType.UNKNOWN, EventType.CALL,
        EventType.RETURN,
    EventType.SOLO, EventType.MARK
  };

  private static final UpdateOp[] OPERATIONS = UpdateOp.values();
  private static final WaitReason[] REASONS = WaitReason.values();
  private static final int FLAGS = 0xff;
  private static final String NO_PROBES_NEXT = "; --eager would try probes";

  /** The span of the latest access window, on the clock. */
  long accessFrom;

  long accessTo;
  long accesses;
  long orders;
  int solos;

  /** The CPU time of one section in the latest solo, or 0. */
  double soloCycleNanos;

  final SpinHabits spinHabits = new SpinHabits();

  private final Output output;
  private final Places places;
  private final Stacks stacks;
  private final Sharing sharing;
  private final boolean complete;
  private final ValueHasher hasher = ValueHasher.withRandomKey();
  private @Nullable Member current;
  private @Nullable Class<?> lastLockClass;
  private boolean lastLockIsClass;
  private int lastLockName;

  Translator(Output output, Places places, Stacks stacks, Sharing sharing, boolean complete) {
    this.output = output;
    this.places = places;
    this.stacks = stacks;
    this.sharing = sharing;
    this.complete = complete;
  }

  void drain(Member member) {
    current = member;
    member.log.buffer.drain(this);
    lastLockClass = null;
  }

  @Override
  public void record(long[] words, int at, @Nullable Object attachment) {
    Member member = current;
    if (member == null) {
      return;
    }
    long header = words[at];
    int type = Records.type(header);
    int place = Records.place(header);
    if (type < Records.READ || type > Records.RETURN) {
      member.time = Math.max(member.time, words[at + 1] - output.origin);
    }
    Event event = output.event(TYPES[type], member.time, member.log.number);
    event.flags = Records.flags(header) & FLAGS;
    switch (type) {
      case Records.START -> event.name = output.symbols.nameId(nameOf(member.log.thread));
      case Records.ACQUIRE, Records.ACQUIRE_SHARED, Records.ACQUIRE_FAILED -> {
        acquire(member, event, words, at, attachment);
        return;
      }
      case Records.RELEASE, Records.CALL, Records.RETURN -> {
        event.target = words[at + 2];
        event.steps = words[at + 3];
        if (type == Records.CALL) {
          event.site = places.codeSite(place);
          event.name = places.codeName(place);
        } else if (type == Records.RELEASE && !member.traced.isEmpty()) {
          closeTraced(member, (int) event.target);
        }
      }
      case Records.READ -> access(event, words, at);
      case Records.WRITE, Records.UPDATE, Records.OPAQUE -> {
        access(event, words, at);
        for (int i = 0; i < member.traced.size(); i++) {
          member.traced.get(i).site.wrote = true;
        }
      }
      case Records.UNKNOWN -> unknown(member, event, place, String.valueOf(attachment));
      case Records.SOLO -> {
        event.value = words[at + 2];
        event.count = words[at + 3];
        solos++;
        soloCycleNanos = (double) event.value / (double) event.count;
      }
      case Records.MARK -> event.name = output.symbols.nameId(String.valueOf(attachment));
      default -> order(member, event, words, at, attachment);
    }
    output.write();
  }

  private void unknown(Member member, Event event, int place, String reason) {
    boolean passes = Unknowns.passes(reason);
    boolean needsProbes = reason.startsWith(Unknowns.BEYOND_DRY_RUN);
    for (Member.OpenSection section : member.traced) {
      if (needsProbes) {
        section.site.beyondDryRuns = true;
        passes = section.site.probesWouldFollow;
      }
      section.spoiled |= passes;
    }
    event.name = output.symbols.nameId(needsProbes && !passes ? reason + NO_PROBES_NEXT : reason);
    event.site = places.codeSite(place);
    // Another caller of a locking helper may do anything, however well the rest were seen.
    event.flags = passes && !Unknowns.HANDED_OVER.equals(reason) ? Event.DISTURBED : 0;
  }

  private void order(
      Member member, Event event, long[] words, int at, @Nullable Object attachment) {
    event.target = words[at + 2];
    event.waited = Math.min(words[at + 3], event.time);
    event.count = complete ? 0 : words[at + 4];
    member.ended |= event.type == EventType.END;
    event.reason = REASONS[Records.place(words[at])];
    if (event.type == EventType.IDLE || event.type == EventType.AWAIT) {
      stacks.placeWait(event, words[at + 5], (StackSample) attachment);
    }
    orders += event.reason == WaitReason.RECORDER ? 0 : 1;
  }

  private void acquire(
      Member member, Event event, long[] words, int at, @Nullable Object attachment) {
    SiteState site = sharing.site(Records.place(words[at]));
    StackSample sample = attachment instanceof StackSample taken ? taken : null;
    event.target = words[at + 2];
    event.waited = Math.min(words[at + 3], event.time);
    event.value = words[at + 4];
    Class<?> lockClass = sample != null ? sample.lockClass : (Class<?>) attachment;
    event.name = lockName(lockClass, (Records.flags(words[at]) & Records.CLASS_LOCK) != 0);
    boolean traced = event.has(Event.TRACED);
    boolean contended =
        (Records.flags(words[at]) & Records.CONTENDED) != 0 && (complete || !traced);
    int ending = Records.flags(words[at]) & (Records.SPUN | Records.PARKED);
    if (ending != 0 && !traced && !complete) {
      spinHabits.longWait((int) event.target, ending == Records.SPUN, site.sharedAt);
    }
    boolean lockIsShared =
        sharing.acquired(site, (int) event.target, event.thread, contended, event.waited);
    if (lockClass != null) {
      sharing.weighClass(site, (int) event.target, lockClass);
    }
    stacks.placeAcquire(event, site, lockIsShared, sample);
    output.write();
    if (event.type == EventType.ACQUIRE_FAILED) {
      return;
    }
    if (traced) {
      member.traced.add(new Member.OpenSection((int) event.target, site));
    } else if (accessFrom != 0
        && words[at + 1] - accessFrom >= 0
        && (accessTo == 0 || accessTo - (words[at + 1] - event.waited) >= 0)) {
      // In an access window, a section with no accesses would be taken for an empty one.
      output.event(EventType.UNKNOWN, member.time, member.log.number).name =
          output.symbols.nameId(Unknowns.NOT_TRACED);
      output.write();
    }
  }

  private static void closeTraced(Member member, int lock) {
    for (int i = member.traced.size() - 1; i >= 0; i--) {
      if (member.traced.get(i).lock == lock) {
        Member.OpenSection section = member.traced.remove(i);
        if (section.spoiled) {
          section.site.spoil();
        } else {
          section.site.settle(member.log.number);
        }
        return;
      }
    }
  }

  private void access(Event event, long[] words, int at) {
    accesses++;
    event.target = (int) words[at + 1];
    event.name = places.name((int) (words[at + 1] >>> 32));
    event.site = places.codeSite(Records.place(words[at]));
    event.steps = words[at + 5];
    // An index is data too: a table of digits would give away the number.
    boolean indexed = event.target == 0 || output.symbols.name(event.name).endsWith("]");
    event.slot = indexed ? hasher.hash(words[at + 2]) >>> 22 : words[at + 2];
    if (event.type == EventType.UPDATE) {
      event.op = OPERATIONS[(int) words[at + 4]];
    }
    if (event.type != EventType.OPAQUE) {
      event.value =
          event.op == UpdateOp.OR || event.op == UpdateOp.AND
              ? words[at + 3]
              : hasher.hash(words[at + 3]) >>> 32;
    }
    if (event.type == EventType.WRITE) {
      event.previous = hasher.hash(words[at + 4]) >>> 32;
    }
  }

  private int lockName(@Nullable Class<?> type, boolean isClass) {
    if (type != null && (type != lastLockClass || isClass != lastLockIsClass)) {
      lastLockClass = type;
      lastLockIsClass = isClass;
      String name = isClass ? type.getName() + ".class" : type.getName();
      // An explicit lock is known by its synchronizer, a class nested in the lock's.
      // A fair one keeps that name, since advice depends on it.
      boolean synchronizer =
          name.startsWith("java.util.concurrent.locks.")
              && name.endsWith("Sync")
              && !name.endsWith("$FairSync");
      lastLockName =
          output.symbols.nameId(synchronizer ? name.substring(0, name.indexOf('$')) : name);
    }
    return lastLockName;
  }

  private static String nameOf(Thread thread) {
    String name = thread.getName();
    return name == null || name.isEmpty() ? "#" + ThreadLogs.id(thread) : name;
  }
}
