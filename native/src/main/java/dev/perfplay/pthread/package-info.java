/** Records native pthread programs. Start at {@link dev.perfplay.pthread.NativeRecording}. */
@NullMarked
package dev.perfplay.pthread;

import org.jspecify.annotations.NullMarked;
