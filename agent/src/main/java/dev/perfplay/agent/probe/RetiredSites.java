package dev.perfplay.agent.probe;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import jdk.internal.vm.annotation.ForceInline;
import jdk.internal.vm.annotation.Stable;
import org.jspecify.annotations.Nullable;

/**
 * The monitor sites whose probes the JIT may leave out. It takes a call site's target for a
 * constant, and a new target discards only the code that relied on the old one.
 */
public final class RetiredSites {
  // Never called: only their identity counts.
  private static final MethodHandle RETIRED = handle("onSpinWait");
  private static final MethodHandle RECALLED = handle("yield");

  @Stable
  private static final @Nullable MutableCallSite[] SWITCHES = new MutableCallSite[Sites.CAPACITY];

  private RetiredSites() {}

  public static void set(int site, boolean retired) {
    MutableCallSite old = SWITCHES[site];
    SWITCHES[site] = retired ? new MutableCallSite(RETIRED) : null;
    if (old != null) {
      old.setTarget(RECALLED);
    }
  }

  @ForceInline
  static boolean has(int site) {
    MutableCallSite retirement = SWITCHES[site];
    return retirement != null && retirement.getTarget() == RETIRED;
  }

  private static MethodHandle handle(String name) {
    try {
      return MethodHandles.publicLookup()
          .findStatic(Thread.class, name, MethodType.methodType(void.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }
}
