/**
 * Finds the accesses that only a needless lock keeps in order. Start at {@link
 * dev.perfplay.analysis.race.Races}.
 */
@NullMarked
package dev.perfplay.analysis.race;

import org.jspecify.annotations.NullMarked;
