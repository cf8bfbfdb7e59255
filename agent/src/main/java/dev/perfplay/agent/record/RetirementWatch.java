package dev.perfplay.agent.record;

/** Keeps compiled code in step with the retired sites. */
final class RetirementWatch {
  /** Until the recording is this old, the JIT has little to do again in a small program. */
  private static final long YOUTH_NANOS = 1_000_000_000;

  private static final int MOST_DISCARDS = 4;

  private final Session session;

  private int retiredAtLastLook;
  private int discards;

  RetirementWatch(Session session) {
    this.session = session;
  }

  void look(long now) {
    Retirement retirement = session.sharing.retirement;
    if (session.meters.threads == null || session.roster.hadVirtualThreads) {
      retirement.forbid();
    }
    if (retirement.recall()) {
      session.windows.disturb();
    }
    // A method that was compiled with its probes can be too large ever to be inlined.
    if (retirement.count() > retiredAtLastLook
        && now - session.output.origin < YOUTH_NANOS
        && discards < MOST_DISCARDS
        && !AccessPrice.isHighAt(session.instrumenter.ownClasses())) {
      discards++;
      session.instrumenter.recompileMonitors();
    }
    retiredAtLastLook = retirement.count();
  }
}
