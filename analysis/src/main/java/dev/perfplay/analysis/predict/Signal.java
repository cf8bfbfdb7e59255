package dev.perfplay.analysis.predict;

import org.jspecify.annotations.Nullable;

/**
 * A point in a thread that another waited for: a signal, a fork or an end.
 *
 * @param earlier another signal that the waiter needs too, as at a barrier
 * @param depth the length of this chain
 */
record Signal(Timeline thread, long time, @Nullable Signal earlier, int depth) {
  Signal(Timeline thread, long time) {
    this(thread, time, null, 1);
  }
}
