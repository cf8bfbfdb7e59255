package dev.perfplay.replay;

/** A replay got stuck, or a read saw the wrong value. The message is fit for the user. */
public final class ReplayException extends Exception {
  private static final long serialVersionUID = 1;

  ReplayException(String message) {
    super(message);
  }
}
