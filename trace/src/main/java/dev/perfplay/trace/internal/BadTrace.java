package dev.perfplay.trace.internal;

import java.io.IOException;

/** Input that is not a trace, or not a sound one. The message lacks the file's name. */
public final class BadTrace extends IOException {
  private static final long serialVersionUID = 1;

  public BadTrace(String message) {
    super(message);
  }

  public static BadTrace newerFormat(String version, int known) {
    return new BadTrace(
        "the trace has format version %s, and this PerfPlay reads version %d: use a newer PerfPlay"
            .formatted(version, known));
  }
}
