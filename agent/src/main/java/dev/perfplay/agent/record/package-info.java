/**
 * The recorder's own thread: it chooses windows, drains the probes' buffers and writes the trace.
 */
@NullMarked
package dev.perfplay.agent.record;

import org.jspecify.annotations.NullMarked;
