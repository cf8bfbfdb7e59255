/** Real services and test suites from Maven Central, under the recorder. */
@NullMarked
package dev.perfplay.bench.services;

import org.jspecify.annotations.NullMarked;
