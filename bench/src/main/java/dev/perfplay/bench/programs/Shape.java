package dev.perfplay.bench.programs;

/** How a program arranges its threads round a {@link Step}. */
interface Shape {
  /** Runs {@code steps} steps in all, which are {@code nanos} of work. */
  void run(Step step, int steps, long nanos) throws Exception;
}
