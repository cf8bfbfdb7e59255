/**
 * Dry runs. A thread that has just taken a lock works out what its section is about to do, by
 * interpreting it, and then runs it as ever. No class is redefined, so no compiled code is lost.
 *
 * <p>A dry run calls none of the program's code and writes to none of its objects. Where it cannot
 * tell what comes next, it {@link Stop}s. It runs with its thread's log {@code busy}.
 */
@NullMarked
package dev.perfplay.agent.probe.dry;

import org.jspecify.annotations.NullMarked;
