/**
 * What instrumented code calls. The build moves this package under {@code java.}, which every class
 * loader delegates to the boot loader, and the agent defines it there.
 *
 * <p>This code runs inside the JDK's own classes. It takes no lock, uses no lambda, and calls a
 * class that may hold probes only while its thread's log is {@code busy}.
 *
 * <p>What the JIT may inline of a probe is one test at most. A branch that a later window is the
 * first to take throws away the compiled code of every method around it.
 */
@NullMarked
package dev.perfplay.agent.probe;

import org.jspecify.annotations.NullMarked;
