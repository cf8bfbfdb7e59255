/** What the commands share: messages, progress and output files. */
@NullMarked
package dev.perfplay.cli.io;

import org.jspecify.annotations.NullMarked;
