/**
 * Numbered programs that each have one problem with a lock, and its fix.
 *
 * <p>A comment of the form {@code expect: KIND REMEDY} on a lock's line is what PerfPlay must say
 * about that lock. A test records every program and checks it.
 */
@NullMarked
package dev.perfplay.examples;

import org.jspecify.annotations.NullMarked;
