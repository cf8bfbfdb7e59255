package dev.perfplay.pthread;

/**
 * How to record a native program.
 *
 * @param complete whether to record every section with its accesses, instead of windows
 * @param maxBytes the size that the recording of one process stays below
 * @param solo whether threads may be paused for solo windows
 * @param label the user's name for the run, or empty
 */
public record NativeOptions(boolean complete, long maxBytes, boolean solo, String label) {
  public static final NativeOptions DEFAULT = new NativeOptions(false, 1L << 30, true, "");
}
