package dev.perfplay.agent.probe.access;

import java.util.HashMap;
import java.util.Map;

/** A class's members, read from its bytes. Reflection would load the classes that they mention. */
public final class Shape {
  /** Beside a method's access flags: it has probes. */
  public static final int PROBED = 1 << 20;

  /** The JIT may replace the method, probes and all. */
  public static final int INTRINSIC = 1 << 21;

  /** Flags by name and descriptor. */
  public final Map<String, Integer> methods = new HashMap<>();

  /** Flags by name. */
  public final Map<String, Integer> fields = new HashMap<>();

  /** The first character of each field's descriptor, by name. */
  public final Map<String, Character> fieldTypes = new HashMap<>();

  /** Why the class has no probes and no known members, or empty. */
  public final String refusal;

  public Shape(String refusal) {
    this.refusal = refusal;
  }
}
