package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.predict.Fix;

/**
 * What data that threads go on writing costs each section once its lock is gone. It must still move
 * between cores, and the lock's own costs show how far apart those lie.
 */
final class SharedData {
  /** The part of a short section's loss that is its data moving, and not its lock. */
  private static final double DATAS_SHARE = 0.28;

  /** Any more of a loss than this is queueing. */
  private static final double MOST_FOR_A_KEY = 150;

  private static final double MOST_FOR_A_QUEUE = 500;

  private SharedData() {}

  /** For entries or elements that any thread may have written last. */
  static double byKeyNanos(Situation situation) {
    return writing(situation) * Math.min(DATAS_SHARE * situation.lossNanos(), MOST_FOR_A_KEY);
  }

  /** For a concurrent queue, whose ends threads fight over as they did over the lock. */
  static double queueNanos(Situation situation) {
    return writing(situation) * noWorseThanTheLock(situation, MOST_FOR_A_QUEUE);
  }

  /** A read-write lock's count of readers moves to the core as a section begins, and as it ends. */
  static double readSideNanos(Situation situation) {
    return Math.max(Fix.READ_WRITE_LOCK_NANOS, 2 * situation.transferNanos());
  }

  /** Whether the sections have enough besides the queue for a concurrent one to free. */
  static boolean queuePays(Situation situation) {
    return Math.max(situation.holdNanos(), situation.lossNanos())
        > 2 * writing(situation) * MOST_FOR_A_QUEUE;
  }

  static double noWorseThanTheLock(Situation situation, double nanos) {
    return Math.min(nanos, situation.lossNanos() + Fix.FREE_LOCK_NANOS);
  }

  private static double writing(Situation situation) {
    return Writers.of(situation, Field::isWritten).ofSections();
  }
}
