package dev.perfplay.analysis;

/** Time spent waiting for a lock, by whether the wait was needed. */
public record Waiting(long needlessNanos, long neededNanos, long unknownNanos) {
  public long nanos() {
    return needlessNanos + neededNanos + unknownNanos;
  }

  public double needlessShare() {
    return share(needlessNanos);
  }

  public double neededShare() {
    return share(neededNanos);
  }

  public double unknownShare() {
    return share(unknownNanos);
  }

  private double share(long part) {
    return nanos() == 0 ? 0 : (double) part / nanos();
  }
}
