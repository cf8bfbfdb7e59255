package dev.perfplay.cli.io;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.ThreadLocalRandom;

/** Writes a file whole or not at all. The path {@code -} is standard output. */
public final class Output {
  private static final Path STANDARD = Path.of("-");

  private Output() {}

  /** Writes a file's content. It may close the stream. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  public static boolean isStandard(Path path) {
    return path.equals(STANDARD);
  }

  /** Whether the path is standard output, a pipe or a device, and so has no siblings. */
  public static boolean isStream(Path path) {
    return isStandard(path) || isDevice(path);
  }

  /** Where the output of a further process goes: {@code app.json} becomes {@code app-42.json}. */
  public static Path forProcess(Path path, long pid) {
    String name = path.getFileName().toString();
    int dot = name.lastIndexOf('.') > 0 ? name.lastIndexOf('.') : name.length();
    return path.resolveSibling(name.substring(0, dot) + "-" + pid + name.substring(dot));
  }

  public static void print(String text) throws IOException {
    write(STANDARD, text);
  }

  public static void write(Path target, String text) throws IOException {
    write(target, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  public static void write(Path target, Content content) throws IOException {
    write(target, false, content);
  }

  /** As {@link #write}, for a file that only its owner may read. */
  public static void writePrivate(Path target, Content content) throws IOException {
    write(target, true, content);
  }

  private static void write(Path target, boolean ownerOnly, Content content) throws IOException {
    if (isStandard(target)) {
      try (OutputStream out = new BufferedOutputStream(new StandardOutput())) {
        content.writeTo(out);
      }
    } else if (isDevice(target)) {
      fill(target, target, content);
    } else {
      replace(target, ownerOnly, content);
    }
  }

  /** Pipes and devices such as /dev/null must be written to, never replaced. */
  static boolean isDevice(Path path) {
    Path absolute = path.toAbsolutePath().normalize();
    return absolute.toString().matches("/dev/(stdout|stderr|fd/\\d+)")
        || (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path));
  }

  private static void replace(Path target, boolean ownerOnly, Content content) throws IOException {
    Path real = Files.exists(target) ? target.toRealPath() : target.toAbsolutePath();
    Path draft = createDraft(real, ownerOnly);
    // An interrupt ends the JVM without running the finally block.
    draft.toFile().deleteOnExit();
    try {
      fill(draft, target, content);
      if (!ownerOnly && Files.exists(real) && isPosix(real)) {
        Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(real));
      }
      Files.move(draft, real, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static Path createDraft(Path target, boolean ownerOnly) throws IOException {
    if (ownerOnly) {
      return Files.createTempFile(target.getParent(), ".perfplay-", ".part");
    }
    String random = Long.toHexString(ThreadLocalRandom.current().nextLong());
    return Files.createFile(target.resolveSibling(".perfplay-" + random + ".part"));
  }

  private static boolean isPosix(Path path) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }

  private static void fill(Path file, Path shownAs, Content content) throws IOException {
    OutputStream stream = Files.newOutputStream(file, StandardOpenOption.APPEND);
    try (OutputStream out = new BufferedOutputStream(new Named(stream, shownAs), 1 << 16)) {
      content.writeTo(out);
    }
  }

  /** Says which file a failed write was for, since "No space left on device" does not. */
  private static class Named extends OutputStream {
    private final OutputStream out;
    private final Path name;

    Named(OutputStream out, Path name) {
      this.out = out;
      this.name = name;
    }

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      try {
        out.write(bytes, offset, length);
      } catch (IOException e) {
        throw new Failure("cannot write " + name + ": " + Messages.reason(e));
      }
    }

    @Override
    public void close() throws IOException {
      out.close();
    }
  }

  /** Stays open, and reports the failures that System.out swallows. */
  private static final class StandardOutput extends Named {
    StandardOutput() {
      super(System.out, STANDARD);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      super.write(bytes, offset, length);
      if (System.out.checkError()) {
        boolean piped = Messages.deviceOf(1).startsWith("pipe:");
        throw new Failure(
            "cannot write to standard output: it is closed or full",
            piped ? Failure.READER_LEFT : Failure.BAD_INPUT);
      }
    }

    @Override
    public void close() {
      System.out.flush();
    }
  }
}
