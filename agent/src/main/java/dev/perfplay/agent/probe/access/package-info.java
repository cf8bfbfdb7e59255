/**
 * The probes for accesses inside sections, under the rules of the parent package.
 *
 * <p>They never take a write for a read, by construction: every call is followed into a method that
 * has probes, or has a model of its effects, or makes the section unknown.
 */
@NullMarked
package dev.perfplay.agent.probe.access;

import org.jspecify.annotations.NullMarked;
