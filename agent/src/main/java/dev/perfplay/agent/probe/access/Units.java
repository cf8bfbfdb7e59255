package dev.perfplay.agent.probe.access;

/**
 * The instructions with probes, by class. A probe passes a unit and an index as two short
 * constants, because one large constant each would swell the constant pool, which the JVM merges in
 * quadratic time when it redefines a class.
 */
public final class Units {
  public static final int INDEX_BITS = 15;
  public static final int MOST_CODES = 1 << INDEX_BITS;

  private static volatile Code[][] table = new Code[0][];

  private Units() {}

  /** The instrumenter calls this under its own lock. */
  public static void put(int unit, Code[] codes) {
    Code[][] current = table;
    if (unit >= current.length) {
      Code[][] grown = new Code[unit * 2 + 16][];
      System.arraycopy(current, 0, grown, 0, current.length);
      current = grown;
    }
    current[unit] = codes;
    table = current;
  }

  public static Code code(int unit, int index) {
    return table[unit][index];
  }

  public static Code code(int id) {
    return code(id >>> INDEX_BITS, id & (MOST_CODES - 1));
  }

  /** Lets go of the classes that the codes have met, and of what was known about them. */
  public static void forgetCallees() {
    for (Code[] codes : table) {
      for (int i = 0; codes != null && i < codes.length; i++) {
        codes[i].callees = null;
        codes[i].field = null;
      }
    }
  }
}
