package dev.perfplay.analysis.internal.survey;

import dev.perfplay.analysis.internal.section.Hold;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes messages to the ledger on its thread, in order and in batches. */
final class Relay implements AutoCloseable {
  private static final int BATCH_SIZE = 4096;

  /** With fewer in flight, a short stall of either thread stops the other too. */
  private static final int BATCHES = 8;

  /** A batch with this many locations goes early, or large sections would fill the heap. */
  private static final int BATCH_LOCATIONS = 1 << 15;

  private final Ledger ledger;
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "perfplay-ledger"));
  private final Queue<Future<?>> sent = new ArrayDeque<>();
  private Batch batch = new Batch();

  /** Nearly all messages are the two ends of a section, so those need no object of their own. */
  private static final class Batch {
    private static final int CLOSED = -1;

    private final @Nullable Hold[] holds = new Hold[BATCH_SIZE];

    /** Beside a hold: the name of the lock that it has taken, or {@link #CLOSED}. */
    private final int[] lockNames = new int[BATCH_SIZE];

    /** One for each place without a hold. */
    private final Queue<Consumer<Ledger>> others = new ArrayDeque<>();

    private int size;
    private int locations;

    void deliver(Ledger ledger) {
      for (int i = 0; i < size; i++) {
        Hold hold = holds[i];
        if (hold == null) {
          others.remove().accept(ledger);
        } else if (lockNames[i] == CLOSED) {
          ledger.closed(hold);
        } else {
          ledger.opened(hold, lockNames[i]);
        }
      }
    }
  }

  Relay(Ledger ledger) {
    this.ledger = ledger;
  }

  /** Waits if the other thread is far behind, and throws what an earlier message threw. */
  void send(Consumer<Ledger> message) {
    batch.others.add(message);
    add(null, 0);
  }

  void opened(Hold hold, int lockName) {
    add(hold, lockName);
  }

  void closed(Hold hold) {
    batch.locations += hold.footprint.size();
    add(hold, Batch.CLOSED);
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

  private void add(@Nullable Hold hold, int lockName) {
    batch.holds[batch.size] = hold;
    batch.lockNames[batch.size] = lockName;
    if (++batch.size == BATCH_SIZE || batch.locations >= BATCH_LOCATIONS) {
      flush();
      awaitAllBut(BATCHES);
    }
  }

  private void flush() {
    Batch full = batch;
    batch = new Batch();
    sent.add(thread.submit(() -> full.deliver(ledger)));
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
