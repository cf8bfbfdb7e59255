package dev.perfplay.bench.programs;

/** One turn of a worker's loop, which takes a lock. */
interface Step {
  long run(int worker, long state);
}
