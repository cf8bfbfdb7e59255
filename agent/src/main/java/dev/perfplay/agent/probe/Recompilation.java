package dev.perfplay.agent.probe;

import jdk.internal.vm.annotation.ForceInline;

/**
 * A handle on compiled code. Redefining this class discards all that inlined its method, and unlike
 * redefining the method's callers, leaves them their profiles.
 */
public final class Recompilation {
  private Recompilation() {}

  @ForceInline
  public static void allow() {}
}
