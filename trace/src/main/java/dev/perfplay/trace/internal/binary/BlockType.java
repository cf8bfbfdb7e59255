package dev.perfplay.trace.internal.binary;

/** What a block holds. The file stores the ordinal, and a reader skips those it does not know. */
public enum BlockType {
  /** Nothing: the recording ended in good order. */
  END,
  /** A key and its value. */
  PROPERTY,
  /** A sentence for the user. */
  WARNING,
  /** The next names, sites and stacks. */
  SYMBOLS,
  /** Runs of events, each of one thread. */
  EVENTS,
  /** A time that no later event precedes. */
  WATERMARK
}
