package dev.perfplay.analysis.internal.survey;

import dev.perfplay.analysis.internal.evidence.CodeSeen;
import dev.perfplay.analysis.internal.section.Custody;
import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.analysis.internal.section.Lock;
import dev.perfplay.analysis.internal.section.SectionListener;
import dev.perfplay.analysis.internal.section.SectionTracker;
import dev.perfplay.analysis.internal.section.Window;
import dev.perfplay.analysis.internal.section.Windows;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.TraceInfo;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.BitSet;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;

/**
 * One pass over a trace. It folds the events into sections and relays those to the {@link Ledger},
 * so that accesses, which are most events, never cross to the second thread.
 */
final class Reading implements SectionListener {
  /** Reusing a builder reads its old length only to discard it. */
  private static final String RESET = "java.lang.AbstractStringBuilder#setLength";

  long from = -1;
  long to;

  private final Symbols symbols;
  private final Roles roles;
  private final CodeSeen code;
  private final Relay relay;
  private final SectionTracker tracker = new SectionTracker(this);
  private final EstimatedWaits estimatedWaits = new EstimatedWaits();
  private final Event event = new Event();
  private final BitSet resets = new BitSet();

  /** Not a lambda, which the launcher's quick compiler makes with a call into the JVM. */
  private record Passed(Event event, Window window) implements Consumer<Ledger> {
    @Override
    public void accept(Ledger ledger) {
      if (event.thread == Event.RECORDER) {
        ledger.describe(event, window);
      } else {
        ledger.follow(event, window);
      }
    }
  }

  Reading(Symbols symbols, Roles roles, Ledger ledger) {
    this.symbols = symbols;
    this.roles = roles;
    this.relay = new Relay(ledger);
    this.code = ledger.evidence.code();
  }

  /** The follower gets each event but the accesses, with any change that was made to it. */
  TraceInfo read(Trace trace, Consumer<Event> follower) throws IOException {
    Translator translator = new Translator(trace.symbols(), symbols);
    try (relay) {
      TraceInfo info =
          trace.read(
              original -> {
                from = from < 0 ? original.time : from;
                if (original.type.isAccess() && original.thread != Event.RECORDER) {
                  access(original, translator.name(original.name), translator.site(original.site));
                } else {
                  translator.copy(original, event);
                  take();
                  follower.accept(event);
                }
              });
      from = Math.max(0, from);
      tracker.finish(to);
      Window last = windows().current();
      relay.send(ledger -> ledger.finish(last));
      relay.finish();
      return info;
    } catch (CancellationException e) {
      throw new InterruptedIOException(e.getMessage());
    }
  }

  Windows windows() {
    return tracker.windows();
  }

  /** Most events are accesses, so they go the shortest way, uncopied. */
  private void access(Event access, int name, int site) {
    to = access.time;
    ran(site);
    if (access.type == EventType.READ && resets.get(site)) {
      noteLife(access);
    } else if (!tracker.access(access, name, site)) {
      code.usedOutside(name);
      noteLife(access);
    }
  }

  private void take() {
    // That is a remark on the recording, written after the program's last event.
    to = event.type == EventType.NEVER_RAN ? Math.max(from, to) : event.time;
    if (event.thread == Event.RECORDER) {
      tracker.accept(event);
      relay.send(new Passed(event.copy(), windows().current()));
      return;
    }
    switch (event.type) {
      case CALL -> {
        ran(event.site);
        noteLife(event);
        tracker.accept(event);
      }
      case RELEASE, RETURN, UNKNOWN -> {
        noteLife(event);
        tracker.accept(event);
      }
      case ACQUIRE, ACQUIRE_SHARED -> {
        estimatedWaits.bound(event, tracker);
        tracker.accept(event);
      }
      default -> {
        estimatedWaits.bound(event, tracker);
        tracker.accept(event);
        relay.send(new Passed(event.copy(), windows().current()));
      }
    }
  }

  /** Inside a section, its end tells the ledger how long the thread lived. */
  private void noteLife(Event sign) {
    int thread = sign.thread;
    long time = sign.time;
    if (!tracker.isHolding(thread)) {
      relay.send(ledger -> ledger.threads.touch(thread, time, time));
    }
  }

  private void ran(int site) {
    if (!code.hasRun(site)) {
      code.ran(site);
      resets.set(site, symbols.site(site).method().equals(RESET));
    }
  }

  @Override
  public void requested(Event acquire, Custody lock) {
    roles.place(acquire, lock);
    if (acquire.type == EventType.ACQUIRE_FAILED
        && windows().at(acquire.time - acquire.waited).isTimed()) {
      Event attempt = acquire.copy();
      Lock wanted = lock.lock;
      relay.send(ledger -> ledger.timings.failed(attempt, wanted));
    }
  }

  @Override
  public void opened(Hold hold) {
    estimatedWaits.opened(hold);
    relay.opened(hold, event.name);
    if (event.has(Event.AFTER_WAIT)) {
      long timeout = event.value;
      relay.send(ledger -> ledger.timings.woken(hold, timeout));
    }
  }

  @Override
  public void closed(Hold hold) {
    relay.closed(hold);
  }
}
