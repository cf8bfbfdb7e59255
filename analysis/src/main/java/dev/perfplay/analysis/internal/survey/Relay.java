package dev.perfplay.analysis.internal.survey;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;

/** Takes messages to the ledger on its thread, in order and in batches. */
final class Relay implements AutoCloseable {
  private static final int BATCH_SIZE = 1024;
  private static final int BATCHES = 8;

  private final Ledger ledger;
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "perfplay-ledger"));
  private final Queue<Future<?>> sent = new ArrayDeque<>();
  private List<Consumer<Ledger>> batch = new ArrayList<>(BATCH_SIZE);

  Relay(Ledger ledger) {
    this.ledger = ledger;
  }

  /** Waits if the other thread is far behind, and throws what an earlier message threw. */
  void send(Consumer<Ledger> message) {
    batch.add(message);
    if (batch.size() == BATCH_SIZE) {
      flush();
      awaitAllBut(BATCHES);
    }
  }

  /** Returns once every message has arrived, with its effects visible to the caller. */
  void finish() {
    flush();
    awaitAllBut(0);
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }

  private void flush() {
    List<Consumer<Ledger>> messages = batch;
    batch = new ArrayList<>(BATCH_SIZE);
    sent.add(thread.submit(() -> messages.forEach(message -> message.accept(ledger))));
  }

  private void awaitAllBut(int batches) {
    try {
      while (sent.size() > batches) {
        sent.remove().get();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the analysis was interrupted");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error failure) {
        throw failure;
      }
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException(e);
    }
  }
}
