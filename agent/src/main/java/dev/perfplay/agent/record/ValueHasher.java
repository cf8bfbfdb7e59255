package dev.perfplay.agent.record;

import java.io.DataInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.security.SecureRandom;

/**
 * SipHash-1-3 of one word, under a key that is never stored: equality survives, and nothing else.
 */
final class ValueHasher {
  private final long key0;
  private final long key1;

  ValueHasher(long key0, long key1) {
    this.key0 = key0;
    this.key1 = key1;
  }

  static ValueHasher withRandomKey() {
    // SecureRandom would set up the security providers before the program has chosen its own.
    try (DataInputStream random = new DataInputStream(new FileInputStream("/dev/urandom"))) {
      return new ValueHasher(random.readLong(), random.readLong());
    } catch (IOException notUnix) {
      SecureRandom random = new SecureRandom();
      return new ValueHasher(random.nextLong(), random.nextLong());
    }
  }

  long hash(long word) {
    long v0 = key0 ^ 0x736f6d6570736575L;
    long v1 = key1 ^ 0x646f72616e646f6dL;
    long v2 = key0 ^ 0x6c7967656e657261L;
    long v3 = key1 ^ 0x7465646279746573L;
    // One round for the word, one for its length, and three to finish.
    for (int round = 0; round < 5; round++) {
      long block = round == 0 ? word : round == 1 ? 8L << 56 : 0;
      v3 ^= block;
      v2 ^= round == 2 ? 0xff : 0;
      v0 += v1;
      v1 = Long.rotateLeft(v1, 13) ^ v0;
      v0 = Long.rotateLeft(v0, 32);
      v2 += v3;
      v3 = Long.rotateLeft(v3, 16) ^ v2;
      v0 += v3;
      v3 = Long.rotateLeft(v3, 21) ^ v0;
      v2 += v1;
      v1 = Long.rotateLeft(v1, 17) ^ v2;
      v2 = Long.rotateLeft(v2, 32);
      v0 ^= block;
    }
    return v0 ^ v1 ^ v2 ^ v3;
  }
}
