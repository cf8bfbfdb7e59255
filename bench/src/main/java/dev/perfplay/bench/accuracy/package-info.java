/** Compares PerfPlay's predictions with the gains of real fixes, and its cost with its peers'. */
@NullMarked
package dev.perfplay.bench.accuracy;

import org.jspecify.annotations.NullMarked;
