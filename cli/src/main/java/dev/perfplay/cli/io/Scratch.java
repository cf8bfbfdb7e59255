package dev.perfplay.cli.io;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A folder that only its owner can read, and that goes when it is closed or the JVM ends. */
public final class Scratch implements AutoCloseable {
  private final Path folder;
  private final Thread cleaner;

  private Scratch(Path folder) {
    this.folder = folder;
    this.cleaner = new Thread(() -> delete(folder.toFile()));
    Runtime.getRuntime().addShutdownHook(cleaner);
  }

  public static Scratch create() throws IOException {
    return in(temporaryFolder(), "perfplay-");
  }

  public static Scratch in(Path parent, String prefix) throws IOException {
    return new Scratch(Files.createTempDirectory(parent.toAbsolutePath(), prefix));
  }

  private static Path temporaryFolder() {
    String chosen = System.getenv("TMPDIR");
    boolean usable = chosen != null && !chosen.isEmpty() && Files.isDirectory(Path.of(chosen));
    return Path.of(usable ? chosen : System.getProperty("java.io.tmpdir"));
  }

  public Path folder() {
    return folder;
  }

  @Override
  public void close() {
    delete(folder.toFile());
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
