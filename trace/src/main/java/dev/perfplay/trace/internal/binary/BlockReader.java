package dev.perfplay.trace.internal.binary;

import dev.perfplay.trace.internal.BadTrace;
import dev.perfplay.trace.internal.Limits;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Reads, checks and unpacks the blocks that follow the file's header. */
final class BlockReader implements AutoCloseable {
  private static final BlockType[] TYPES = BlockType.values();

  /** Deflate cannot pack better than this. */
  private static final int BEST_RATIO = 1032;

  private final InputStream in;
  private final Inflater inflater = new Inflater(true);
  private int number;
  private long start;
  private long end = Layout.MAGIC.length() + 1L;

  record Block(BlockType type, ByteSource payload) {}

  BlockReader(InputStream in) {
    this.in = in;
  }

  /** The next block of a known type, or null where the file ends. */
  @Nullable Block next() throws IOException {
    while (true) {
      number++;
      start = end;
      byte[] header = read(Layout.BLOCK_HEADER_BYTES);
      if (header.length == 0) {
        return null;
      }
      ByteBuffer fields = ByteBuffer.wrap(whole(header, Layout.BLOCK_HEADER_BYTES));
      int type = Byte.toUnsignedInt(fields.get());
      int length = checkLength(fields.getInt());
      int packedLength = checkLength(fields.getInt());
      byte[] packed = whole(read(packedLength), packedLength);
      if (fields.getInt() != Layout.checksum(header, packed, packedLength)) {
        throw new BadTrace("its checksum is wrong");
      }
      if (type < TYPES.length) {
        return new Block(TYPES[type], new ByteSource(unpack(packed, length), 0, length));
      }
    }
  }

  /** Names the block that was read last. */
  String position() {
    return "block " + number + " at byte " + start;
  }

  private byte[] read(int length) throws IOException {
    try {
      // Unlike a read into an array, this allocates only as much as the file really has.
      byte[] bytes = in.readNBytes(length);
      end += bytes.length;
      return bytes;
    } catch (ZipException | EOFException e) {
      throw new BadTrace("its gzip data is broken");
    }
  }

  private static byte[] whole(byte[] bytes, int length) throws BadTrace {
    if (bytes.length < length) {
      throw new BadTrace("the file ends inside it");
    }
    return bytes;
  }

  private static int checkLength(int length) throws BadTrace {
    if (length < 0 || length > Limits.BLOCK_BYTES) {
      throw new BadTrace("its length is over the limit of " + (Limits.BLOCK_BYTES >> 20) + " MB");
    }
    return length;
  }

  private byte[] unpack(byte[] packed, int length) throws BadTrace {
    if (length / BEST_RATIO <= packed.length) {
      byte[] bytes = new byte[length + ByteSource.PADDING];
      inflater.reset();
      inflater.setInput(packed);
      try {
        if (inflater.inflate(bytes, 0, length) == length) {
          return bytes;
        }
      } catch (DataFormatException e) {
        throw new BadTrace("it does not unpack");
      }
    }
    throw new BadTrace("it does not unpack to its stated length");
  }

  @Override
  public void close() {
    inflater.end();
  }
}
