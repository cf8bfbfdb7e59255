/** One class for each format that another tool reads. */
@NullMarked
package dev.perfplay.report.export;

import org.jspecify.annotations.NullMarked;
