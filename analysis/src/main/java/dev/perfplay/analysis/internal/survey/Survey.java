package dev.perfplay.analysis.internal.survey;

import dev.perfplay.analysis.AnalysisOptions;
import dev.perfplay.analysis.internal.evidence.Evidence;
import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.analysis.internal.section.Lock;
import dev.perfplay.analysis.internal.section.SectionListener;
import dev.perfplay.analysis.internal.section.SectionTracker;
import dev.perfplay.analysis.internal.section.Window;
import dev.perfplay.analysis.internal.section.Windows;
import dev.perfplay.analysis.internal.timing.ResourceWaits;
import dev.perfplay.analysis.internal.timing.SiteTimes;
import dev.perfplay.analysis.internal.timing.ThreadTimes;
import dev.perfplay.analysis.internal.timing.Threads;
import dev.perfplay.analysis.internal.timing.Timings;
import dev.perfplay.analysis.internal.virtual.StepSink;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.TraceInfo;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Reads one trace, once, and keeps what the later stages need in bounded memory. */
public final class Survey {
  /** Reusing a builder reads its old length only to discard it. */
  private static final String RESET = "java.lang.AbstractStringBuilder#setLength";

  private final Trace trace;
  private final Symbols symbols;
  private final Roles roles;
  private final StepSink replay;

  private final SectionTracker tracker = new SectionTracker(new Sections());
  private final Timings timings = new Timings();
  private final Threads threads = new Threads();
  private final ResourceWaits resources = new ResourceWaits();
  private final List<Event> deadlocked = new ArrayList<>();
  private final BitSet resets = new BitSet();
  private int sitesChecked;
  private Evidence evidence = new Evidence();
  private boolean borrowedEvidence;
  private TraceInfo info = new TraceInfo(Map.of(), List.of(), true);
  private Event current = new Event();
  private long from = -1;
  private long to;

  private Survey(Trace trace, Symbols symbols, Roles roles, StepSink replay) {
    this.trace = trace;
    this.symbols = symbols;
    this.roles = roles;
    this.replay = replay;
  }

  /**
   * Reads the span that the options ask for.
   *
   * @param symbols the numbers that the results use, which several traces may share like the roles
   * @param follower also gets each event of the span, in those numbers, on another thread
   */
  public static Survey of(
      Trace trace,
      AnalysisOptions options,
      Symbols symbols,
      Roles roles,
      StepSink replay,
      Consumer<Event> follower)
      throws IOException {
    Trace span = Span.of(trace, options);
    Survey survey = new Survey(span, symbols, roles, replay);
    survey.info =
        ReadAhead.read(span, symbols, survey::accept, survey.evidence::takeErrand, follower);
    survey.finish();
    if (span == trace) {
      return survey;
    }
    if (survey.to == survey.from) {
      throw new IOException("the trace ends before the span to analyse begins");
    }
    // Access windows are few, so a short span is likely to have none.
    if (survey.evidence.isEmpty() && survey.windows().isSampled()) {
      survey.evidence =
          of(trace, AnalysisOptions.DEFAULT, symbols, roles, StepSink.NONE, event -> {}).evidence;
      survey.borrowedEvidence = !survey.evidence.isEmpty();
    }
    return survey;
  }

  private void accept(Event event) {
    from = from < 0 ? event.time : from;
    // That is a remark on the recording, written after the program's last event.
    to = event.type == EventType.NEVER_RAN ? Math.max(from, to) : event.time;
    current = event;
    if (event.thread == Event.RECORDER) {
      describe(event);
    } else {
      boundWait(event);
      follow(event, threads.touch(event));
    }
  }

  /**
   * An estimated wait is a guess from the thread's last event. That may be windows ago, or before a
   * wait for an outer lock whose acquire has no event.
   */
  private void boundWait(Event event) {
    if (event.has(Event.ESTIMATED_WAIT) && !event.has(Event.AFTER_WAIT)) {
      SiteTimes site = timings.sites().get(event.site);
      boolean lacksOuter = site.nested > site.observed / 2 && !tracker.isHolding(event.thread);
      if (lacksOuter || event.time - event.waited < windows().current().from) {
        event.waited = 0;
      }
    }
  }

  private void follow(Event event, ThreadTimes thread) {
    if (event.type != EventType.READ || !isReset(event.site)) {
      tracker.accept(event);
    }
    switch (event.type) {
      case READ, WRITE, UPDATE, OPAQUE, CALL -> evidence.ran(event.site);
      case START -> thread.name = event.name;
      case END -> {
        thread.ended = true;
        evidence.threadEnded(event.thread);
      }
      case SIGNAL -> resources.signal(event);
      case IDLE, AWAIT, JOIN ->
          threads.blocked(event, thread, event.waited > 0 && resources.add(event));
      default -> {}
    }
    switch (event.type) {
      case START, END, FORK, JOIN, SIGNAL, AWAIT -> replay.synchronise(event, windows().current());
      default -> {}
    }
  }

  private void describe(Event event) {
    tracker.accept(event);
    switch (event.type) {
      case COUNT -> timings.count(event, windows().current());
      case CPU -> threads.cpu(event);
      case PAUSE -> threads.collector(event);
      case NEVER_RAN -> evidence.neverRan(event);
      case DEADLOCKED -> deadlocked.add(event.copy());
      default -> {}
    }
  }

  private boolean isReset(int site) {
    for (; sitesChecked <= site; sitesChecked++) {
      synchronized (symbols) {
        resets.set(sitesChecked, symbols.site(sitesChecked).method().equals(RESET));
      }
    }
    return resets.get(site);
  }

  private void finish() {
    from = Math.max(0, from);
    tracker.finish(to);
    evidence.takeErrand().run();
    Window last = windows().current();
    Event end = new Event();
    for (int number : threads.numbers().toArray()) {
      ThreadTimes thread = threads.get(number);
      if (!thread.ended && thread.to >= last.from) {
        replay.synchronise(end.reset(EventType.END, thread.to, number), last);
      }
    }
  }

  private final class Sections implements SectionListener {
    @Override
    public void requested(Event acquire, Lock lock) {
      roles.place(acquire, lock);
      if (acquire.type == EventType.ACQUIRE_FAILED) {
        timings.failed(acquire, lock, windows().at(acquire.time - acquire.waited));
      }
    }

    @Override
    public void opened(Hold hold) {
      timings.opened(hold, current, threads.get(hold.thread));
      replay.opened(hold);
    }

    @Override
    public void closed(Hold hold) {
      ThreadTimes thread = threads.get(hold.thread);
      thread.to = Math.max(thread.to, hold.released);
      timings.closed(hold, thread);
      if (hold.traced) {
        evidence.add(hold);
      }
      replay.closed(hold);
    }

    @Override
    public void outside(Event access) {
      evidence.outside(access);
    }
  }

  public Trace trace() {
    return trace;
  }

  public TraceInfo info() {
    return info;
  }

  public long from() {
    return from;
  }

  public long to() {
    return to;
  }

  public Windows windows() {
    return tracker.windows();
  }

  public Timings timings() {
    return timings;
  }

  public Threads threads() {
    return threads;
  }

  public ResourceWaits resources() {
    return resources;
  }

  public Evidence evidence() {
    return evidence;
  }

  /** Whether the evidence is the whole trace's, because the span has none. */
  public boolean hasBorrowedEvidence() {
    return borrowedEvidence;
  }

  public List<Event> deadlocked() {
    return deadlocked;
  }
}
