package dev.perfplay.trace.internal.binary;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.Deflater;

/** Writes the file's header, then compressed and checksummed blocks. */
public final class BlockWriter implements Closeable {
  private static final int STAGING_BYTES = 16 << 10;

  private final OutputStream out;
  private final Deflater deflater = new Deflater(Deflater.BEST_SPEED, true);
  private final ByteBuffer header = ByteBuffer.allocate(Layout.BLOCK_HEADER_BYTES);
  private final ByteSink packed = new ByteSink();
  private long bytesWritten;

  // Deflating an array pins it, which holds up the recorded program's garbage collections.
  private final ByteBuffer input = ByteBuffer.allocateDirect(STAGING_BYTES);
  private final ByteBuffer output = ByteBuffer.allocateDirect(STAGING_BYTES);

  public BlockWriter(OutputStream out) throws IOException {
    this.out = out;
    byte[] start = (Layout.MAGIC + (char) Layout.VERSION).getBytes(StandardCharsets.ISO_8859_1);
    out.write(start);
    out.flush();
    bytesWritten = start.length;
  }

  /** Writes the payload as a block, and empties it. */
  public void write(BlockType type, ByteSink payload) throws IOException {
    write(type.ordinal(), payload);
  }

  void write(int type, ByteSink payload) throws IOException {
    pack(payload);
    header.clear();
    header.put((byte) type).putInt(payload.size).putInt(packed.size);
    header.putInt(Layout.checksum(header.array(), packed.bytes, packed.size));
    payload.size = 0;
    out.write(header.array());
    out.write(packed.bytes, 0, packed.size);
    bytesWritten += Layout.BLOCK_HEADER_BYTES + packed.size;
  }

  private void pack(ByteSink payload) {
    deflater.reset();
    packed.size = 0;
    for (int from = 0; from < payload.size; from += STAGING_BYTES) {
      int length = Math.min(STAGING_BYTES, payload.size - from);
      deflater.setInput(input.clear().put(payload.bytes, from, length).flip());
      while (!deflater.needsInput()) {
        deflateSome();
      }
    }
    deflater.finish();
    while (!deflater.finished()) {
      deflateSome();
    }
  }

  private void deflateSome() {
    int length = deflater.deflate(output.clear());
    packed.reserve(length);
    output.get(0, packed.bytes, packed.size, length);
    packed.size += length;
  }

  public long bytesWritten() {
    return bytesWritten;
  }

  public void flush() throws IOException {
    out.flush();
  }

  @Override
  public void close() throws IOException {
    deflater.end();
    out.close();
  }
}
