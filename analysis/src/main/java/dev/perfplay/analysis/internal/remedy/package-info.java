/** Works out which remedies the evidence supports, what each would change, and how to say it. */
@NullMarked
package dev.perfplay.analysis.internal.remedy;

import org.jspecify.annotations.NullMarked;
