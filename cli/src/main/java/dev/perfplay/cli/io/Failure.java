package dev.perfplay.cli.io;

import java.io.IOException;

/** Ends a command with one message for the user. */
public final class Failure extends IOException {
  /** The exit status of a gate or an experiment that failed. */
  public static final int FAILED_GATE = 1;

  /** The exit status for bad usage or input. */
  public static final int BAD_INPUT = 2;

  /** What a shell shows for a broken pipe, as after {@code | head}. It needs no message. */
  public static final int READER_LEFT = 141;

  private static final long serialVersionUID = 1;

  private final int status;

  public Failure(String message) {
    this(message, BAD_INPUT);
  }

  public Failure(String message, int status) {
    super(message);
    this.status = status;
  }

  public int status() {
    return status;
  }
}
