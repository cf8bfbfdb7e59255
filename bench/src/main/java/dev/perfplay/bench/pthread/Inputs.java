package dev.perfplay.bench.pthread;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Random;

/** Generated inputs, the same on every machine. */
final class Inputs {
  private Inputs() {}

  static void text(Path file, int bytes) throws IOException {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder();
    while (text.length() < bytes) {
      text.append(Integer.toString(random.nextInt(1 + random.nextInt(50_000)), 36)).append(' ');
    }
    Files.writeString(file, text);
  }

  static void picture(Path file, int side) throws IOException {
    try (OutputStream out = Files.newOutputStream(file)) {
      out.write("P5 %d %d 255\n".formatted(side, side).getBytes(US_ASCII));
      out.write(plane(side, side, 0));
    }
  }

  static void video(Path file, int width, int height, int frames) throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      out.write(
          "YUV4MPEG2 W%d H%d F25:1 Ip A1:1 C420\n".formatted(width, height).getBytes(US_ASCII));
      for (int frame = 0; frame < frames; frame++) {
        out.write("FRAME\n".getBytes(US_ASCII));
        out.write(plane(width, height, frame));
        out.write(plane(width / 2, height, -frame));
      }
    }
  }

  /** A moving pattern with some grain. */
  private static byte[] plane(int width, int height, int time) {
    Random random = new Random(time);
    byte[] pixels = new byte[width * height];
    for (int i = 0; i < pixels.length; i++) {
      pixels[i] = (byte) (((i % width + 2 * time) ^ (i / width + time)) + random.nextInt(8));
    }
    return pixels;
  }

  static String digest(byte[] bytes) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
