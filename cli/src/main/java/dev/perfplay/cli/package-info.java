/** The commands, one class each. Nothing in this module is API. */
@NullMarked
package dev.perfplay.cli;

import org.jspecify.annotations.NullMarked;
