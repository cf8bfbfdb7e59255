package dev.perfplay.agent.probe;

/**
 * Whether access probes do anything. The recorder redefines this class to change the answer, so the
 * JIT sees a constant and compiles a closed probe to nothing.
 */
public final class Gate {
  private Gate() {}

  public static boolean isOpen() {
    return false;
  }
}
