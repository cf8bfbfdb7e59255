package programs;

/** For the tests of probes, whose sections a dry run would otherwise see first. */
final class BeyondDryRuns {
  private BeyondDryRuns() {}

  /** Asks the JVM what a dry run cannot answer, and probes take for no access. */
  static void ask() {
    if (Thread.holdsLock(BeyondDryRuns.class)) {
      throw new IllegalStateException();
    }
  }
}
