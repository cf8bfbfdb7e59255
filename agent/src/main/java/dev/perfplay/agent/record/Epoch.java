package dev.perfplay.agent.record;

/**
 * One round of a busy program's windows: thinned, then counted, then timed.
 *
 * @param thinnedNanos 0 if no part of it is thinned
 * @param countedNanos the part in which signals and waits are recorded
 */
record Epoch(long thinnedNanos, long countedNanos) {
  private static final long MILLI = 1_000_000;
  private static final double SECOND = 1e9;

  /**
   * Epochs lengthen after this long undisturbed: the estimates have their first samples by then.
   */
  static final double INFANCY = 0.3 * SECOND;

  /** From this age on, a longer epoch adds to its rest alone, since counting can cost a quarter. */
  private static final double MATURITY = 6 * SECOND;

  private static final double LONGEST_STRETCH = 10;

  /** Above this rate of signals and waits, only a part of each epoch records them. */
  private static final double THINNING_RATE = 40_000;

  /** Below this rate, thinning loses next to nothing, and lets hot sites rest. */
  private static final double NEGLIGIBLE_ORDER_RATE = 20;

  private static final long SHORTEST_TIMING = 2 * MILLI;
  private static final long LONGEST_TIMING = 15 * MILLI;
  private static final int TIMED_SECTIONS = 1500;
  private static final long SHORTEST_EPOCH = 40 * MILLI;
  private static final long SHORTEST_THINNING = 10 * MILLI;
  private static final long SHORTEST_COUNTING = 20 * MILLI;

  // The events a second that timing may write: at first, and once epochs have lengthened.
  private static final double YOUNG_BUDGET = 400_000;
  private static final double OLD_BUDGET = 10_000;
  private static final long LONGEST_FOR_BUDGET = 2000 * MILLI;

  // The same where no lock is suspect.
  private static final double CALM_BUDGET = 2_500;
  private static final double CALM_THINNING_RATE = 1_000;
  private static final long LONGEST_CALM = 4000 * MILLI;

  /**
   * What the last epoch showed.
   *
   * @param orderRate signals and waits a second
   * @param timedEvents what its timing window wrote
   */
  record Traffic(double sectionRate, double orderRate, long timedEvents) {}

  /**
   * How long the program has been busy.
   *
   * @param undisturbed the part since the recorder last set the JIT back
   * @param youth the age from which a lower rate of signals and waits is thinned
   */
  record Age(long nanos, long undisturbed, double youth) {
    double stretch() {
      return bounded(undisturbed / INFANCY);
    }

    double thinning() {
      return bounded(nanos / youth);
    }

    private static double bounded(double ratio) {
      return Math.min(LONGEST_STRETCH, Math.max(1, ratio));
    }
  }

  static long timingNanos(double sectionRate) {
    double wanted = TIMED_SECTIONS * SECOND / Math.max(1, sectionRate);
    return (long) Math.min(LONGEST_TIMING, Math.max(SHORTEST_TIMING, wanted));
  }

  /** {@code thrift} is from 1 up, and lengthens the epoch so as to write less. */
  static Epoch of(Traffic last, Age age, boolean canRest, double thrift) {
    double budget = Math.max(OLD_BUDGET, YOUNG_BUDGET / Math.pow(age.thinning(), 3));
    double length = length(last, age, age.stretch(), budget, LONGEST_FOR_BUDGET) * thrift;
    if (last.orderRate < NEGLIGIBLE_ORDER_RATE && canRest) {
      return split(length, age.nanos > MATURITY ? SHORTEST_EPOCH / length : 1 / age.stretch());
    }
    return split(length, THINNING_RATE / Math.max(1, last.orderRate) / age.thinning() / thrift);
  }

  /** For a program that has no gain to estimate, so that a few samples will do. */
  static Epoch calm(Traffic last, Age age, double thrift) {
    double length = length(last, age, LONGEST_STRETCH, CALM_BUDGET, LONGEST_CALM) * thrift;
    double affordable = CALM_THINNING_RATE / Math.max(1, last.orderRate) / thrift;
    return split(length, Math.min(1 / LONGEST_STRETCH, affordable));
  }

  /**
   * A timing window cannot be cut short on a busy machine, so a full one earns a longer rest. But
   * not at the very start, or a short run could end before its accesses were seen.
   */
  private static double length(
      Traffic last, Age age, double stretch, double budget, double longest) {
    return Math.max(
        Math.max(SHORTEST_EPOCH, timingNanos(last.sectionRate) * 4) * stretch,
        Math.min(Math.min(longest, age.nanos / 2.0), last.timedEvents * SECOND / budget));
  }

  private static Epoch split(double length, double countedShare) {
    long counted = (long) Math.min(length, Math.max(SHORTEST_COUNTING, length * countedShare));
    long thinned = (long) length - counted;
    return new Epoch(thinned > SHORTEST_THINNING ? thinned : 0, counted);
  }
}
