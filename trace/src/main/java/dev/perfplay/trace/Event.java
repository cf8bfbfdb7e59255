package dev.perfplay.trace;

/**
 * One event. {@link EventType} says which fields each type uses.
 *
 * <p>A reader hands out the same instance again and again, so {@link #copy} one to keep it.
 */
public final class Event {
  /** The thread number of events that describe the recording. A program's threads count from 1. */
  public static final int RECORDER = 0;

  /** On an acquire: its accesses are recorded although the window is not an access window. */
  public static final int TRACED = 1;

  /** On an acquire: the section begins by waking from a condition wait. */
  public static final int AFTER_WAIT = 2;

  /** On an acquire: the recorder could not see the request, so {@code waited} is an estimate. */
  public static final int ESTIMATED_WAIT = 4;

  /** On an idle or await event: the thread held a lock meanwhile. */
  public static final int HOLDING = 8;

  /**
   * On a window: the program was still recovering from the recorder, so its pace is not its own. On
   * an unknown event: the recorder had yet to catch up, and later sections may be seen whole.
   */
  public static final int DISTURBED = 16;

  /** On a signal or await: it stands for a volatile or atomic access, and never blocks. */
  public static final int MEMORY_ORDER = 32;

  /** On a count: it is an estimate of sections that ran, and kept their pace, without any probe. */
  public static final int UNPROBED = 64;

  public EventType type = EventType.START;

  /** When the event finished, in nanoseconds from the start. An access has its predecessor's. */
  public long time;

  /** A small number: threads are numbered densely. */
  public int thread;

  /** A lock, token, thread or object. */
  public long target;

  /** The part of the object {@link #target} that was accessed. */
  public long slot;

  /** For {@link Symbols#name}, or 0. */
  public int name;

  /** For {@link Symbols#site}, or 0. */
  public int site;

  /** For {@link Symbols#stack}, or 0. Stacks are sampled: this is the latest one for the site. */
  public int stack;

  public long waited;
  public long value;
  public long previous;
  public long count;

  /** Roughly how many instructions ran since the thread's last event with steps; 0 if unknown. */
  public long steps;

  public int flags;
  public UpdateOp op = UpdateOp.ADD;
  public WaitReason reason = WaitReason.OTHER;
  public WindowKind window = WindowKind.COMPLETE;

  /** Clears every field and sets the three that all events have. */
  public Event reset(EventType type, long time, int thread) {
    this.type = type;
    this.time = time;
    this.thread = thread;
    target = slot = waited = value = previous = count = steps = 0;
    name = site = stack = flags = 0;
    op = UpdateOp.ADD;
    reason = WaitReason.OTHER;
    window = WindowKind.COMPLETE;
    return this;
  }

  public boolean has(int flag) {
    return (flags & flag) != 0;
  }

  public Event copy() {
    Event copy = new Event().reset(type, time, thread);
    copy.target = target;
    copy.slot = slot;
    copy.name = name;
    copy.site = site;
    copy.stack = stack;
    copy.waited = waited;
    copy.value = value;
    copy.previous = previous;
    copy.count = count;
    copy.steps = steps;
    copy.flags = flags;
    copy.op = op;
    copy.reason = reason;
    copy.window = window;
    return copy;
  }

  @Override
  public String toString() {
    return time + " " + thread + " " + type + " " + target;
  }
}
