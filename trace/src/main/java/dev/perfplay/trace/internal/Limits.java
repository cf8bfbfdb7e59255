package dev.perfplay.trace.internal;

/** What a trace may ask of its reader. More is refused before any memory is set aside for it. */
public final class Limits {
  /** The bytes of a block, packed or unpacked. */
  public static final int BLOCK_BYTES = 16 << 20;

  /** The characters of a name in a binary trace, and of a line in a text trace. */
  public static final int TEXT_CHARS = 65_536;

  public static final int STACK_FRAMES = 65_536;

  /** How deep a site's callers ({@code via}) nest. */
  public static final int VIA_DEPTH = 8;

  /** The highest number of a thread. */
  public static final int THREADS = 1 << 24;

  /** The latest time and the longest wait: 36 years, so that sums of a few cannot overflow. */
  public static final long NANOS = 1L << 60;

  /** The bytes of a trace that comes from a pipe, and so has to be kept in memory. */
  public static final int PIPED_BYTES = 256 << 20;

  private Limits() {}
}
