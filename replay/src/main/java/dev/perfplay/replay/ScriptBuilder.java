package dev.perfplay.replay;

import dev.perfplay.analysis.Section;
import dev.perfplay.analysis.SectionWalk;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Symbols;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the events of a span into a {@link Script}, telling work from waiting and hand-off. */
final class ScriptBuilder implements SectionWalk.Visitor {
  /** A step that others may have waited for, and when it was recorded. */
  private record Cause(int step, long nanos) {}

  private static final class ThreadState {
    String name = "";
    boolean beganEarlier;
    int lane = -1;
    long nanos;
    @Nullable Cause fork;
    @Nullable Cause end;
    final List<Hold> open = new ArrayList<>();
  }

  /** The latest exclusive release of a lock, and the shared ones since. */
  private static final class LockState {
    final int number;
    List<Cause> exclusive = List.of();
    final List<Cause> all = new ArrayList<>(1);

    LockState(int number) {
      this.number = number;
    }
  }

  private final Script script;
  private final Span span;
  private final Int2ObjectOpenHashMap<ThreadState> threads = new Int2ObjectOpenHashMap<>();
  private final Long2ObjectOpenHashMap<LockState> locks = new Long2ObjectOpenHashMap<>();
  private final Long2ObjectOpenHashMap<Cause> signals = new Long2ObjectOpenHashMap<>();
  private final Long2IntOpenHashMap holdOfSection = new Long2IntOpenHashMap();

  ScriptBuilder(Symbols symbols, Span span) {
    this.script = new Script(symbols);
    this.span = span;
    holdOfSection.defaultReturnValue(-1);
  }

  Script build() {
    script.locks = locks.size();
    return script;
  }

  @Override
  public void opened(Section section, Event acquire) {
    ThreadState thread = enter(acquire);
    if (thread == null) {
      return;
    }
    LockState lock = lock(section);
    List<Cause> releases = section.shared() ? lock.exclusive : lock.all;
    int step = afterWaiting(thread, Action.ACQUIRE, acquire, releases, script.lockOrder);
    var hold = new Hold(lock.number, section.shared(), section.unknown(), step);
    for (long id : section.sources()) {
      int source = holdOfSection.get(id);
      if (source >= 0) {
        hold.sources.add(source);
        script.holds.get(source).isSource = true;
      }
    }
    script.subject.set(step, script.holds.size());
    holdOfSection.put(section.id(), script.holds.size());
    script.holds.add(hold);
    thread.open.add(hold);
  }

  @Override
  public void closed(Section section) {
    int number = holdOfSection.get(section.id());
    if (number < 0) {
      return;
    }
    ThreadState thread = thread(section.thread());
    long nanos = Math.min(section.releaseNanos(), span.toNanos());
    Hold hold = script.holds.get(number);
    hold.releaseStep = add(thread, Action.RELEASE, nanos, section.site());
    script.subject.set(hold.releaseStep, number);
    thread.open.remove(hold);

    LockState lock = lock(section);
    var release = new Cause(hold.releaseStep, thread.nanos);
    if (hold.shared) {
      lock.all.removeIf(earlier -> script.lane.getInt(earlier.step) == thread.lane);
    } else {
      lock.exclusive = List.of(release);
      lock.all.clear();
    }
    lock.all.add(release);
  }

  @Override
  public void other(Event event) {
    if (event.type == EventType.START) {
      thread(event.thread).name = script.symbols.name(event.name);
    }
    ThreadState thread = event.has(Event.MEMORY_ORDER) ? null : enter(event);
    if (thread == null) {
      return;
    }
    switch (event.type) {
      case FORK -> thread((int) event.target).fork = cause(thread, event);
      case END -> thread.end = cause(thread, event);
      case SIGNAL -> signals.put(event.target, cause(thread, event));
      case JOIN -> follow(thread, event, thread((int) event.target).end);
      case AWAIT -> follow(thread, event, signals.get(event.target));
      case IDLE, ACQUIRE_FAILED -> rest(thread, event);
      case READ, WRITE, UPDATE, OPAQUE -> access(thread, event);
      default -> {}
    }
  }

  /** The event's thread, started if need be; null if the event is no part of the replay. */
  private @Nullable ThreadState enter(Event event) {
    if (event.thread == Event.RECORDER) {
      return null;
    }
    ThreadState thread = thread(event.thread);
    if (!span.contains(event.time)) {
      thread.beganEarlier = true;
      return null;
    }
    if (thread.lane < 0) {
      start(thread, event);
    }
    return thread;
  }

  private void start(ThreadState thread, Event first) {
    thread.lane = script.lanes.size();
    String name = thread.name.isEmpty() ? "thread " + first.thread : thread.name;
    script.lanes.add(new Script.Lane(name, new IntArrayList()));
    thread.nanos = span.fromNanos();
    if (thread.beganEarlier) {
      return;
    }
    long began = Math.max(thread.nanos, first.time - first.waited);
    if (thread.fork == null) {
      restUntil(thread, began, 0);
    } else {
      thread.nanos = Math.max(began, thread.fork.nanos);
      int step = add(thread, Action.ORDER, thread.nanos, 0);
      script.handOff.set(step, thread.nanos - thread.fork.nanos);
      script.threadOrder.add(thread.fork.step, step);
    }
  }

  private Cause cause(ThreadState thread, Event event) {
    return new Cause(add(thread, Action.ORDER, event.time, event.site), event.time);
  }

  private void follow(ThreadState thread, Event event, @Nullable Cause cause) {
    if (cause == null || cause.nanos < event.time - event.waited) {
      rest(thread, event);
    }
    if (cause != null) {
      afterWaiting(thread, Action.ORDER, event, List.of(cause), script.threadOrder);
    }
  }

  /** If a cause came while the event waited, the rest is hand-off. Otherwise the wait is work. */
  private int afterWaiting(
      ThreadState thread, Action action, Event event, List<Cause> causes, Edges edges) {
    long arrived = Math.max(thread.nanos, event.time - event.waited);
    long freed = Long.MIN_VALUE;
    for (Cause cause : causes) {
      if (script.lane.getInt(cause.step) != thread.lane) {
        freed = Math.max(freed, cause.nanos);
      }
    }
    boolean blocked = freed > arrived;
    int step = add(thread, action, blocked ? arrived : event.time, event.site);
    script.handOff.set(step, blocked ? Math.max(0, event.time - freed) : 0);
    causes.forEach(cause -> edges.add(cause.step, step));
    advance(thread, event.time);
    return step;
  }

  private void rest(ThreadState thread, Event event) {
    add(thread, Action.ORDER, event.time - event.waited, event.site);
    restUntil(thread, event.time, event.site);
  }

  private void restUntil(ThreadState thread, long nanos, int site) {
    int step = add(thread, Action.IDLE, thread.nanos, site);
    script.value.set(step, Math.max(0, nanos - thread.nanos));
    advance(thread, nanos);
  }

  private void access(ThreadState thread, Event event) {
    Action action = event.type == EventType.READ ? Action.READ : Action.WRITE;
    int step = add(thread, action, event.time, event.site);
    script.subject.set(step, script.cells.note(event, thread.open));
    script.value.set(step, event.value);
  }

  /** Adds a step that the thread works towards until {@code nanos}. */
  private int add(ThreadState thread, Action action, long nanos, int site) {
    int step = script.add(thread.lane, action, Math.max(0, nanos - thread.nanos), site);
    advance(thread, nanos);
    return step;
  }

  private void advance(ThreadState thread, long nanos) {
    thread.nanos = Math.max(thread.nanos, nanos);
    script.recordedNanos = Math.max(script.recordedNanos, thread.nanos - span.fromNanos());
  }

  private ThreadState thread(int number) {
    return threads.computeIfAbsent(number, n -> new ThreadState());
  }

  private LockState lock(Section section) {
    return locks.computeIfAbsent(section.lock(), id -> new LockState(locks.size()));
  }
}
