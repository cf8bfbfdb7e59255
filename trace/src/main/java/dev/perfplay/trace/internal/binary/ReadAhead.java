package dev.perfplay.trace.internal.binary;

import dev.perfplay.trace.internal.binary.BlockReader.Block;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** Unpacks the next blocks on a second thread, since that is half the cost of reading. */
final class ReadAhead implements AutoCloseable {
  private static final int DEPTH = 8;

  /** A trace no longer than this is not worth a thread. */
  private static final int SMALL_BYTES = 1 << 16;

  private final BlockReader blocks;
  private final Queue<CompletableFuture<Step>> ahead = new ArrayDeque<>();
  private final ExecutorService unpacker =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "perfplay-unpack"));
  private long bytesSeen;
  private String position = "";

  private record Step(@Nullable Block block, @Nullable IOException failure, String position) {}

  ReadAhead(InputStream in) {
    blocks = new BlockReader(in);
  }

  /** The next block of a known type, or null where the file ends. */
  @Nullable Block next() throws IOException {
    while (bytesSeen > SMALL_BYTES && ahead.size() < DEPTH) {
      ahead.add(CompletableFuture.supplyAsync(this::step, unpacker));
    }
    Step step = ahead.isEmpty() ? step() : ahead.remove().join();
    position = step.position();
    if (step.failure() != null) {
      throw step.failure();
    }
    bytesSeen += step.block() == null ? 0 : step.block().payload().remaining();
    return step.block();
  }

  /** Names the block that was handed out last, or that failed. */
  String position() {
    return position;
  }

  private Step step() {
    try {
      return new Step(blocks.next(), null, blocks.position());
    } catch (IOException e) {
      return new Step(null, e, blocks.position());
    }
  }

  @Override
  public void close() {
    unpacker.shutdown();
    ahead.forEach(CompletableFuture::join);
    blocks.close();
  }
}
