package dev.perfplay.analysis.internal.survey;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.TraceInfo;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Decodes a trace on a second thread. Batches of events go to the calling thread and come back, and
 * the second thread then shows them to a follower, with any change that was made to them. It also
 * runs an errand for each batch, which evens out the two threads' work.
 *
 * <p>The decoder and the follower hold the monitor of the shared symbols while they use them, and
 * so must the sink.
 */
final class ReadAhead {
  private static final int BATCH_SIZE = 1024;
  private static final int BATCHES = 8;

  private final Trace trace;
  private final Symbols symbols;
  private final Consumer<Event> follower;
  private final Translator translator;
  private final BlockingQueue<Batch> decoded = new ArrayBlockingQueue<>(BATCHES + 1);
  private final BlockingQueue<Batch> used = new ArrayBlockingQueue<>(BATCHES);
  private Batch filling = new Batch(BATCH_SIZE);
  private int away;

  private static final class Batch {
    static final Batch END = new Batch(0);

    final Event[] events;
    int size;
    Runnable errand = () -> {};

    Batch(int capacity) {
      events = new Event[capacity];
      Arrays.setAll(events, i -> new Event());
    }

    void showTo(Consumer<Event> sink) {
      for (int i = 0; i < size; i++) {
        sink.accept(events[i]);
      }
    }
  }

  private ReadAhead(Trace trace, Symbols symbols, Consumer<Event> follower) {
    this.trace = trace;
    this.symbols = symbols;
    this.follower = follower;
    this.translator = new Translator(trace.symbols(), symbols);
  }

  /** Reads the whole trace, with its names, sites and stacks renumbered into the symbols. */
  static TraceInfo read(
      Trace trace,
      Symbols symbols,
      Consumer<Event> sink,
      Supplier<Runnable> errands,
      Consumer<Event> follower)
      throws IOException {
    ReadAhead reader = new ReadAhead(trace, symbols, follower);
    FutureTask<TraceInfo> decoding = new FutureTask<>(reader::decode);
    Thread thread = new Thread(decoding, "perfplay-decoder");
    thread.setDaemon(true);
    thread.start();
    try {
      for (Batch batch = reader.decoded.take(); batch != Batch.END; batch = reader.decoded.take()) {
        batch.showTo(sink);
        batch.errand = errands.get();
        reader.used.add(batch);
      }
      return decoding.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the analysis was interrupted");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException failure) {
        throw failure;
      } else if (e.getCause() instanceof Error failure) {
        throw failure;
      }
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException(e);
    } finally {
      decoding.cancel(true);
    }
  }

  private TraceInfo decode() throws IOException {
    try {
      TraceInfo info = trace.read(this::add);
      send();
      while (away > 0) {
        takeBack();
      }
      return info;
    } finally {
      decoded.add(Batch.END);
    }
  }

  private void add(Event event) {
    translator.copy(event, filling.events[filling.size++]);
    if (filling.size == BATCH_SIZE) {
      send();
      filling = away < BATCHES && used.isEmpty() ? new Batch(BATCH_SIZE) : takeBack();
    }
  }

  private void send() {
    away++;
    decoded.add(filling);
  }

  private Batch takeBack() {
    try {
      Batch batch = used.take();
      away--;
      synchronized (symbols) {
        batch.showTo(follower);
      }
      batch.errand.run();
      batch.size = 0;
      return batch;
    } catch (InterruptedException e) {
      throw new CancellationException("the reader of the events has given up");
    }
  }
}
