package dev.perfplay.agent.probe;

/** Bounds the memory of records that the recorder's thread has yet to write. */
public final class Backlog {
  /** The records are on the program's heap, so a small heap gets a small share. */
  private static final long MOST_BYTES = Math.min(24 << 20, Runtime.getRuntime().maxMemory() / 16);

  private Backlog() {}

  public static boolean isFull() {
    return EventBuffer.backlogRecords() * Records.WORDS * Long.BYTES > MOST_BYTES;
  }

  /** A complete recording may drop nothing, so its threads wait for the writer. */
  public static void await(ThreadLog log) {
    if (isFull()) {
      long since = System.nanoTime();
      awaitQuietly(log);
      Pauses.report(log, since);
    }
  }

  /** As {@link #await}, between two accesses, where a record with a time cannot go. */
  public static void awaitQuietly(ThreadLog log) {
    while (isFull() && Switches.window == Switches.COMPLETE) {
      Pauses.nap(log);
    }
  }
}
