package dev.perfplay.cli.io;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.TraceInfo;
import java.io.IOException;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Shows on standard error that long work goes on: one changing line on a terminal, and a line now
 * and then in a log. Short work shows nothing.
 */
public final class Progress implements AutoCloseable {
  private static final String CLEAR_LINE = "\r\u001b[K";

  private final String activity;
  private final boolean terminal = errorIsTerminal();
  private final long start = System.nanoTime();
  private final Timer timer = new Timer("progress", true);
  private boolean shown;
  private boolean closed;

  /** Not volatile, since it is counted for every event and a stale value does no harm. */
  private long events;

  /** The activity is a few words, such as "analysing". */
  public Progress(String activity) {
    this.activity = activity;
    TimerTask show =
        new TimerTask() {
          @Override
          public void run() {
            show();
          }
        };
    timer.schedule(show, terminal ? 700 : 3000, terminal ? 250 : 10_000);
  }

  /** The same trace, whose events are counted here as they are read. */
  public Trace watch(Trace trace) {
    return new Trace() {
      @Override
      public Symbols symbols() {
        return trace.symbols();
      }

      @Override
      public TraceInfo read(Consumer<Event> sink) throws IOException {
        return trace.read(
            event -> {
              events++;
              sink.accept(event);
            });
      }
    };
  }

  private synchronized void show() {
    if (closed) {
      return;
    }
    String text =
        activity + ", " + TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start) + " s";
    if (events >= 1_000_000) {
      text += ", " + events / 1_000_000 + " million events read";
    }
    if (terminal) {
      System.err.print(CLEAR_LINE + "perfplay: " + text);
      System.err.flush();
      shown = true;
    } else {
      Messages.say(text);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    timer.cancel();
    if (shown) {
      System.err.print(CLEAR_LINE);
      System.err.flush();
    }
  }

  private static boolean errorIsTerminal() {
    return Messages.deviceOf(2).matches("/dev/(pts/|tty).*")
        && !"dumb".equals(System.getenv("TERM"));
  }
}
