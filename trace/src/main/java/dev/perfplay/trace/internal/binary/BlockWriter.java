package dev.perfplay.trace.internal.binary;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.Deflater;

/** Writes the file's header, then compressed and checksummed blocks. */
public final class BlockWriter implements Closeable {
  private final OutputStream out;
  private final Deflater deflater = new Deflater(Deflater.BEST_SPEED, true);
  private final ByteBuffer header = ByteBuffer.allocate(Layout.BLOCK_HEADER_BYTES);
  private final ByteSink packed = new ByteSink();
  private long bytesWritten;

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
    deflater.setInput(payload.bytes, 0, payload.size);
    deflater.finish();
    packed.size = 0;
    while (!deflater.finished()) {
      packed.reserve(4096);
      packed.size += deflater.deflate(packed.bytes, packed.size, packed.bytes.length - packed.size);
    }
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
