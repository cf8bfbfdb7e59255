package dev.perfplay.cli.io;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A folder that only its owner can read, and that goes when it is closed or the JVM ends. */
public final class Scratch implements AutoCloseable {
  private final Path folder;
  private final Thread cleaner;
  private volatile boolean kept;

  private Scratch(Path folder) {
    this.folder = folder;
    this.cleaner = new Thread(this::endOrKeep);
    Runtime.getRuntime().addShutdownHook(cleaner);
  }

  public static Scratch create() throws IOException {
    return in(temporaryFolder(), "perfplay-");
  }

  public static Scratch in(Path parent, String prefix) throws IOException {
    return new Scratch(Files.createTempDirectory(parent.toAbsolutePath(), prefix));
  }

  /** A folder beside a file, and named after it. */
  public static Scratch beside(Path file) throws IOException {
    Path absolute = file.toAbsolutePath();
    String name = absolute.getFileName().toString();
    return in(
        absolute.resolveSibling(""),
        name.substring(0, Math.min(40, name.length())) + ".recording-");
  }

  private static Path temporaryFolder() {
    String chosen = System.getenv("TMPDIR");
    boolean usable = chosen != null && !chosen.isEmpty() && Files.isDirectory(Path.of(chosen));
    return Path.of(usable ? chosen : System.getProperty("java.io.tmpdir"));
  }

  public Path folder() {
    return folder;
  }

  /** Says whether the folder holds work that has no other copy yet. */
  public void keep(boolean keep) {
    kept = keep;
  }

  private void endOrKeep() {
    if (kept) {
      Messages.say("the recording is kept in " + folder);
    } else {
      delete(folder.toFile());
    }
  }

  @Override
  public void close() {
    endOrKeep();
    try {
      Runtime.getRuntime().removeShutdownHook(cleaner);
    } catch (IllegalStateException e) {
      // The JVM is ending, and the hook will find nothing left.
    }
  }

  private static void delete(File file) {
    File[] children = Files.isSymbolicLink(file.toPath()) ? null : file.listFiles();
    if (children != null) {
      for (File child : children) {
        delete(child);
      }
    }
    // What cannot be deleted stays in a temporary folder, which is no reason to fail.
    boolean unused = file.delete();
  }
}
