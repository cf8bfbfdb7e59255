package dev.perfplay.agent.instrument;

import org.jspecify.annotations.Nullable;

/**
 * Probes around a method of the JDK. {@code enter} takes the receiver (or a static method's first
 * argument), a related object and a timeout, and gives the thread's log or null. Unless that is
 * null, {@code exit} gets the log, the receiver, whether the call succeeded, and its result.
 *
 * @param related the name of one of the receiver's fields, or one of the constants here
 * @param exitTakesNull {@code exit} is called in any case, so that the branch on the log is its own
 *     and can be rehearsed
 */
record Hook(
    Class<?> probes, String enter, @Nullable String exit, String related, boolean exitTakesNull) {
  static final String NOTHING = "";
  static final String SELF = "<self>";

  /** The first argument after the receiver. */
  static final String ARGUMENT = "<argument>";

  Hook(Class<?> probes, String enter, @Nullable String exit, String related) {
    this(probes, enter, exit, related, false);
  }
}
