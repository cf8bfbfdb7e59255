package dev.perfplay.trace.internal.binary;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.ref.WeakReference;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BlockWriterTest {
  /** JDK 17 ignores {@code System.gc} while native code has an array pinned. */
  @Test
  void writingHoldsUpNoGarbageCollection() throws Exception {
    ByteSink noise = new ByteSink();
    new Random(1).longs(50_000).forEach(noise::putVarint);
    AtomicBoolean done = new AtomicBoolean();
    try (BlockWriter writer = new BlockWriter(OutputStream.nullOutputStream())) {
      writeCopy(writer, noise);
      FutureTask<Long> writing =
          new FutureTask<>(
              () -> {
                while (!done.get()) {
                  writeCopy(writer, noise);
                }
                return writer.bytesWritten();
              });
      new Thread(writing).start();

      long collections = IntStream.range(0, 20).filter(unused -> collects()).count();
      done.set(true);

      assertThat(writing.get()).isGreaterThan(noise.size / 2);
      // The test runner's own threads may unpack a class meanwhile.
      assertThat(collections).isGreaterThanOrEqualTo(18);
    }
  }

  private static void writeCopy(BlockWriter writer, ByteSink payload) throws IOException {
    ByteSink copy = new ByteSink();
    copy.put(payload);
    writer.write(BlockType.EVENTS, copy);
  }

  private static boolean collects() {
    WeakReference<Object> garbage = new WeakReference<>(new Object());
    System.gc();
    return garbage.refersTo(null);
  }
}
