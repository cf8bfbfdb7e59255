package dev.perfplay.agent.probe.access;

/** How the effects of a call are learned. Plain numbers, since an enum's switch loads a class. */
public final class Model {
  /** The method's own probes tell. */
  public static final int FOLLOW = 0;

  /** It only asks: a clock, a hash, a class look-up, a thread-local. */
  static final int ASKS = 1;

  /** A lock's own method, whose hooks tell. */
  public static final int LOCKS = 2;

  /** A function of immutable values and arrays, as on {@code String} and {@code Math}. */
  public static final int VALUES = 3;

  /** As {@link #VALUES} if its arguments turn out to be values, and otherwise followed. */
  public static final int VALUES_OR_FOLLOW = 4;

  static final int ARRAY_COPY = 5;
  static final int CLONE = 6;
  public static final int COPY_OF = 7;
  public static final int UNSAFE = 8;
  public static final int VAR_HANDLE = 9;
  public static final int IO = 10;

  /** Changes its receiver in ways that cannot be seen. */
  public static final int OPAQUE = 11;

  public static final int REFLECTION = 12;

  /** Followed, unless the JIT has replaced it. */
  static final int INTRINSIC = 13;

  /** A native function of the JDK that works on its array arguments alone. */
  static final int ARRAYS = 14;

  public static final int UNKNOWN = 15;

  /** Its class has been asked for, and has no probes yet. */
  static final int PENDING = 16;

  /** Stands for another method, as a lambda's class does. */
  static final int FORWARDS = 17;

  private Model() {}
}
