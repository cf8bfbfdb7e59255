package dev.perfplay.analysis.predict;

/**
 * A change to one lock role.
 *
 * @param role the role's index in the list given to {@link Predictor#finish}
 * @param exclusiveShare the share of the hold time that still excludes other threads, from 0 to 1
 * @param replacementNanos what the replacement adds to each section
 * @param style how the rest of the hold time stops excluding them
 */
public record Fix(int role, double exclusiveShare, double replacementNanos, Style style) {
  /** The ways in which a fix can free a lock. */
  public enum Style {
    /** Fewer pairs of sections exclude each other, as after sharing or splitting. */
    SEPARATES,
    /** As {@link #SEPARATES}, by not sharing the object, so that locks inside it go too. */
    UNSHARES,
    /** Every section still takes the lock, for less time. */
    SHORTENS
  }

  /** Taking and releasing a free lock, which a fix that drops the lock saves. */
  public static final double FREE_LOCK_NANOS = Costs.FREE_LOCK;

  /** An update of an atomic that other cores update too. */
  public static final double ATOMIC_NANOS = 25;

  /** Taking and releasing the read side of a read-write lock that other cores read too. */
  public static final double READ_WRITE_LOCK_NANOS = 150;

  /** A read-write lock pays for its own shared counter only on sections longer than this. */
  public static final double READ_WRITE_LOCK_PAYS_NANOS = 10 * READ_WRITE_LOCK_NANOS;

  public Fix {
    if (role < 0 || !(exclusiveShare >= 0) || !(replacementNanos >= 0)) {
      throw new IllegalArgumentException(
          "not a fix: role %d, share %s, %s ns".formatted(role, exclusiveShare, replacementNanos));
    }
    exclusiveShare = Math.min(1, exclusiveShare);
  }

  /** A fix that {@link Style#SEPARATES} sections. */
  public Fix(int role, double exclusiveShare, double replacementNanos) {
    this(role, exclusiveShare, replacementNanos, Style.SEPARATES);
  }

  /** The lock goes altogether, and any locks inside it stay. */
  public static Fix removal(int role) {
    return new Fix(role, 0, 0);
  }

  boolean changesNothing() {
    return exclusiveShare == 1 && replacementNanos == 0;
  }
}
