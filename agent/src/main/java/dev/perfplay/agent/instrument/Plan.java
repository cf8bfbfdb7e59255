package dev.perfplay.agent.instrument;

import java.util.Set;

/**
 * What to do to one class.
 *
 * @param platform it belongs to the JDK
 * @param locks probe its locks, waits and blocking calls
 * @param toBlocks turn its synchronized methods into blocks, which only its first load may begin
 * @param recompilable it has had access probes, so its compiled callers may need discarding
 * @param synchronizedCallees methods that stayed synchronized, whose calls are to be probed
 * @param startMethod the name of the method at which recording starts, or empty
 */
record Plan(
    boolean platform,
    boolean locks,
    boolean toBlocks,
    Accesses accesses,
    boolean recompilable,
    Set<String> synchronizedCallees,
    String startMethod) {
  /** Which methods get access probes. */
  enum Accesses {
    NONE,
    /** Those that lock in a loop, as a frame that never returns cannot get probes later. */
    LOCKING_LOOPS,
    /** Those among them that are tasks. A loop that leads to a result tends to be a short retry. */
    LOCKING_TASKS,
    /** All, if any has a loop: redefining the class would leave such a frame in the interpreter. */
    ALL_IF_LOOPS,
    ALL
  }
}
