/** Reads ELF files. */
@NullMarked
package dev.perfplay.pthread.internal.elf;

import org.jspecify.annotations.NullMarked;
