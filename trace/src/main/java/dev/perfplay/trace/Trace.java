package dev.perfplay.trace;

import java.io.IOException;
import java.util.function.Consumer;

/** A recorded run, which can be read any number of times. {@code Traces.open} gives one. */
public interface Trace {
  /** The symbols of every event read so far. Their numbers are the same in each reading. */
  Symbols symbols();

  /**
   * Streams the events in order of time, keeping none.
   *
   * @return the facts about the run, some of which are known only at its end
   * @throws IOException with a message fit for the user
   */
  TraceInfo read(Consumer<Event> sink) throws IOException;
}
