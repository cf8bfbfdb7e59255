package dev.perfplay.analysis.internal.survey;

import dev.perfplay.analysis.internal.evidence.Evidence;
import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.analysis.internal.section.Window;
import dev.perfplay.analysis.internal.timing.ResourceWaits;
import dev.perfplay.analysis.internal.timing.Thinning;
import dev.perfplay.analysis.internal.timing.ThreadTimes;
import dev.perfplay.analysis.internal.timing.Threads;
import dev.perfplay.analysis.internal.timing.Timings;
import dev.perfplay.analysis.internal.virtual.StepSink;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import java.util.ArrayList;
import java.util.List;

/**
 * Books a trace's sections and its other events. It runs behind the reader on a second thread, so
 * it may not use the symbols, nor what a section's end decides before it has heard of that end.
 */
final class Ledger {
  private final Thinning thinning = new Thinning();

  final Timings timings = new Timings();
  final Threads threads = new Threads(thinning);
  final ResourceWaits resources = new ResourceWaits(thinning);
  final List<Event> deadlocked = new ArrayList<>();
  final Evidence evidence = new Evidence();

  private final StepSink replay;

  Ledger(StepSink replay) {
    this.replay = replay;
  }

  void opened(Hold hold, int lockName) {
    hold.lock.append(hold);
    timings.opened(hold, lockName, threads.touch(hold.thread, hold.requested, hold.acquired));
    replay.opened(hold);
  }

  void closed(Hold hold) {
    hold.settle();
    ThreadTimes thread = threads.get(hold.thread);
    thread.to = Math.max(thread.to, hold.released);
    timings.closed(hold, thread);
    if (hold.traced) {
      evidence.add(hold);
    }
    if (hold.dealings != null) {
      evidence.dealings().get(hold.site).add(hold.dealings);
    }
    replay.closed(hold);
  }

  /** An event of a thread that is no part of a section's accesses. */
  void follow(Event event, Window window) {
    ThreadTimes thread = threads.touch(event.thread, event.time - event.waited, event.time);
    switch (event.type) {
      case START -> thread.name = event.name;
      case END -> {
        thread.ended = true;
        evidence.threadEnded(event.thread);
      }
      case SIGNAL -> resources.signal(event);
      case IDLE, AWAIT, JOIN ->
          threads.blocked(event, thread, event.waited > 0 && resources.add(event, thread));
      default -> {}
    }
    switch (event.type) {
      case START, END, FORK, JOIN, SIGNAL, AWAIT -> replay.synchronise(event, window);
      default -> {}
    }
  }

  /** An event of the recorder's. */
  void describe(Event event, Window window) {
    switch (event.type) {
      case WINDOW -> thinning.begin(event.window, event.time);
      case COUNT -> timings.count(event, window);
      case CPU -> threads.cpu(event);
      case PAUSE -> threads.collector(event);
      case NEVER_RAN -> evidence.neverRan(event);
      case DEADLOCKED -> deadlocked.add(event);
      default -> {}
    }
  }

  /** Ends the last window, and the threads that were still active in it. */
  void finish(Window last) {
    thinning.end(last.to);
    Event end = new Event();
    for (int number : threads.numbers().toArray()) {
      ThreadTimes thread = threads.get(number);
      if (!thread.ended && thread.to >= last.from) {
        replay.synchronise(end.reset(EventType.END, thread.to, number), last);
      }
    }
  }
}
