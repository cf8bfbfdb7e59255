package dev.perfplay.analysis;

/** Why a report has no finding. */
public enum NothingToReport {
  ONE_THREAD("Only one thread ran, so nothing could contend."),
  NO_LOCKS("The program took no lock that the recorder watches."),
  NO_SHARED_LOCK("No lock was taken by more than one thread."),
  TOO_SHORT("The run was too short to time its shared locks. Give it a second or more of work."),
  NO_WAITING("Threads shared locks, but none had to wait for one.");

  private final String explanation;

  NothingToReport(String explanation) {
    this.explanation = explanation;
  }

  /** The reason, for the user. */
  public String explanation() {
    return explanation;
  }
}
