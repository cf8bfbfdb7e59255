/** A report or a comparison as terminal text, JSON, Markdown or HTML. */
@NullMarked
package dev.perfplay.report;

import org.jspecify.annotations.NullMarked;
