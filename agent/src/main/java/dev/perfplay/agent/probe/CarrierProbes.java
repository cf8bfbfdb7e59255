package dev.perfplay.agent.probe;

import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/** Hooks around each turn of a virtual thread on a carrier, since the JVM gives it no CPU clock. */
public final class CarrierProbes {
  private CarrierProbes() {}

  @DontInline
  public static @Nullable ThreadLog carry(Object virtual, @Nullable Object related, long unused) {
    ThreadLog carrier = ThreadLogs.carrier();
    if (carrier != null) {
      ThreadLog carried = ThreadLogs.find((Thread) virtual);
      if (carried != null) {
        carried.platform = carrier;
        carrier.carriedSince = System.nanoTime();
        carrier.carried = carried;
      }
    }
    return carrier;
  }

  @DontInline
  public static void afterCarry(
      ThreadLog carrier, Object virtual, boolean ok, @Nullable Object result) {
    ThreadLog carried = carrier.carried;
    if (carried != null) {
      carrier.carried = null;
      carried.mountedNanos += System.nanoTime() - carrier.carriedSince;
    }
  }
}
