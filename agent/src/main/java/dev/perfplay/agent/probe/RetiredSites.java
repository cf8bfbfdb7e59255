package dev.perfplay.agent.probe;

import jdk.internal.vm.annotation.ForceInline;
import jdk.internal.vm.annotation.Stable;

/**
 * The monitor sites whose probes the JIT may leave out. It takes a true element for a constant, so
 * code compiled from then on has no probe there, and no class needs redefining for that.
 */
public final class RetiredSites {
  @Stable private static final boolean[] RETIRED = new boolean[Sites.CAPACITY];

  private RetiredSites() {}

  /** Compiled code sees a change back to false only once {@link Recompilation} is redefined. */
  public static void set(int site, boolean retired) {
    RETIRED[site] = retired;
  }

  @ForceInline
  static boolean has(int site) {
    if (RETIRED[site]) {
      Recompilation.allow();
      return true;
    }
    return false;
  }
}
