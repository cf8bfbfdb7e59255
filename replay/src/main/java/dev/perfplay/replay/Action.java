package dev.perfplay.replay;

/** What a thread does at one step of a {@link Script}, after that step's work. */
enum Action {
  /** Nothing but follow its causes or be one: a start, end, fork, join, signal or await. */
  ORDER,
  /** Rests for the step's value. */
  IDLE,
  /** The step's subject is a {@link Hold}. */
  ACQUIRE,
  RELEASE,
  /** The step's subject is a cell of the shadow memory. */
  READ,
  WRITE;

  boolean isAccess() {
    return this == READ || this == WRITE;
  }
}
