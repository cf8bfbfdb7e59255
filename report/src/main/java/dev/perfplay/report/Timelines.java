package dev.perfplay.report;

import dev.perfplay.analysis.Timeline;
import java.io.IOException;

/** Makes a report's timelines on demand, since each costs a reading of the trace. */
@FunctionalInterface
public interface Timelines {
  /** The run as recorded and after the fix of the finding with this rank; 0 for no fix. */
  Timeline withFix(int rank) throws IOException;
}
