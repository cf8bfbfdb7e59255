package dev.perfplay.agent.probe.access;

/** Why a section is unknown, in the words that the report shows. */
public final class Unknowns {
  public static final String CATCHING_UP = "the recorder had yet to add probes to its code";
  public static final String NO_PROBES = "the method that took the lock has no access probes";
  public static final String UNSEEN_CALLER =
      "the lock was taken through a method reference, or by code without probes";
  public static final String WINDOW_ENDED = "it outlasted the access window";
  public static final String TOO_LONG = "it made more accesses than the recorder keeps";
  public static final String TOO_MANY_LOCKS = "its thread held more locks than the recorder keeps";

  public static final String THREW = "a call that is modelled, not followed, threw";
  public static final String HANDED_OVER = "it went on in a caller that has no probes";

  public static final String NOT_TRACED = "its site was not one of those being traced";

  public static final String CLASS_NOT_READY = "it used a class that was not ready for a dry run";

  public static final String NOT_UNFOLDED =
      "the JIT had yet to show a dry run one of its variables";

  /** Begins each reason for which a section needs probes. */
  public static final String BEYOND_DRY_RUN = "a dry run stopped, since ";

  static final String RESUMED = BEYOND_DRY_RUN + "it began with a wait or a change of mode";

  private Unknowns() {}

  /** Whether a later section of the same site may well be seen whole. */
  public static boolean passes(String reason) {
    return reason.equals(CATCHING_UP)
        || reason.equals(CLASS_NOT_READY)
        || reason.equals(NOT_UNFOLDED)
        || reason.equals(NO_PROBES)
        || reason.equals(HANDED_OVER);
  }
}
