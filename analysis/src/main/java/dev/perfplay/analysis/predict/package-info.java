/**
 * What a fix will gain. {@link dev.perfplay.analysis.predict.Predictor} reads the events, and its
 * {@link dev.perfplay.analysis.predict.Forecast} answers questions about fixes.
 *
 * <p>The steps are: keep each thread's order and idle time ({@code Skeleton}) and what each window
 * measured ({@code WindowLog}); cut the threads into pieces ({@code Cutter}); find the core time on
 * offer to each ({@code CoreShare}); divide it into work and loss ({@code Group}); work out the
 * loss that a fix leaves ({@code Crowd}); and replay the pieces ({@code Scheduler}).
 */
@NullMarked
package dev.perfplay.analysis.predict;

import org.jspecify.annotations.NullMarked;
