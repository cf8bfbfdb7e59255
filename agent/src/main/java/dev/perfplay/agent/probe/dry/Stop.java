package dev.perfplay.agent.probe.dry;

import dev.perfplay.agent.probe.access.Unknowns;

/** Ends a dry run before its section's end. The message is the reason that the report shows. */
final class Stop extends RuntimeException {
  private static final long serialVersionUID = 1;

  static final String HIDDEN =
      Unknowns.BEYOND_DRY_RUN + "the JIT may have hidden one of its variables";

  private Stop(String reason) {
    super(reason, null, false, false);
  }

  /** Only probes can see past this point. */
  static Stop because(String what) {
    return new Stop(Unknowns.BEYOND_DRY_RUN + what);
  }

  static Stop atCall(Class<?> owner, String method) {
    return because("it called " + owner.getName() + '#' + method);
  }

  /** The JVM would raise an exception here, or else another thread has changed what was read. */
  static Stop atFault() {
    return because("an instruction failed");
  }

  static Stop atHiddenVariable() {
    return new Stop(HIDDEN);
  }

  /** A later section will get further, since a class has been loaded or read by then. */
  static Stop forNow() {
    return new Stop(Unknowns.CLASS_NOT_READY);
  }
}
