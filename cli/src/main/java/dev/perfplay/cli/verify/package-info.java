/** Measures a finding by running the program with and without its lock. */
@NullMarked
package dev.perfplay.cli.verify;

import org.jspecify.annotations.NullMarked;
