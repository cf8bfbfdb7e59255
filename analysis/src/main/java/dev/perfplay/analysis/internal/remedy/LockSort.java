package dev.perfplay.analysis.internal.remedy;

/**
 * What the trace says of a role's lock itself.
 *
 * @param name its class or symbol, or empty
 * @param fair whether it serves threads in the order in which they came
 * @param readShare the share of its sections that took the read side of a read-write lock
 */
public record LockSort(String name, boolean fair, double readShare) {
  /** How a JVM's trace ends the name of a fair lock. */
  private static final String FAIR = "$FairSync";

  public static LockSort of(String recordedName, double readShare) {
    return new LockSort(recordedName.replace(FAIR, ""), recordedName.endsWith(FAIR), readShare);
  }

  /** Whether it is a class's own monitor, of which no thread can have its own. */
  boolean isStatic() {
    return name.endsWith(".class");
  }

  boolean hasReadSide() {
    return readShare > 0 || name.endsWith("ReadWriteLock") || name.endsWith("StampedLock");
  }
}
