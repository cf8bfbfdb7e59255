package dev.perfplay.bench.pthread;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * A program that turns one file into another.
 *
 * @param content takes from the output what does not depend on the date
 */
record Converter(Input input, String command, String output, UnaryOperator<byte[]> content)
    implements Workload {
  private static final int SIDE = 6000;

  static final Converter PBZIP2 =
      new Converter(
          folder -> Inputs.text(folder.resolve("in"), 20_000_000),
          "pbzip2 -p2 -k -f in",
          "in.bz2",
          bytes -> bytes);
  static final Converter X264 =
      new Converter(
          folder -> Inputs.video(folder.resolve("in.y4m"), 640, 360, 100),
          "x264 --quiet --threads 2 -o out.264 in.y4m",
          "out.264",
          bytes -> bytes);
  static final Converter HANDBRAKE =
      new Converter(
          folder -> {
            Inputs.video(folder.resolve("in.y4m"), 640, 360, 100);
            Launcher.PLAIN.run(folder, "x264 --quiet --preset ultrafast -o in.mkv in.y4m");
          },
          "HandBrakeCLI -i in.mkv -o out.mp4 -e x264 --encoder-preset veryfast",
          "out.mp4",
          Converter::mediaData);
  static final Converter VIPS =
      new Converter(
          folder -> Inputs.picture(folder.resolve("in.pgm"), SIDE),
          "vips gaussblur in.pgm out.pgm 8 --precision float --vips-concurrency 2",
          "out.pgm",
          bytes -> Arrays.copyOfRange(bytes, bytes.length - SIDE * SIDE, bytes.length));

  /** Writes the input. */
  interface Input {
    void writeTo(Path folder) throws IOException;
  }

  @Override
  public void prepare(Path folder) throws IOException {
    input.writeTo(folder);
  }

  @Override
  public Outcome run(Path folder, Launcher launcher) throws IOException {
    Files.deleteIfExists(folder.resolve(output));
    double seconds = launcher.run(folder, command).seconds();
    return new Outcome(
        seconds, Inputs.digest(content.apply(Files.readAllBytes(folder.resolve(output)))));
  }

  private static byte[] mediaData(byte[] mp4) {
    int box = new String(mp4, ISO_8859_1).indexOf("mdat") - Integer.BYTES;
    return Arrays.copyOfRange(mp4, box, box + ByteBuffer.wrap(mp4).getInt(box));
  }
}
