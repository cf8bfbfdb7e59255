package dev.perfplay.cli.io;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;

/** PerfPlay's own lines on standard error. */
public final class Messages {
  private Messages() {}

  /** Prints one line, in which no name from a trace or a command can steer the terminal. */
  public static void say(String text) {
    System.err.println("perfplay: " + text.replaceAll("[\\p{Cc}\\p{Cf}]", "?"));
  }

  /** What went wrong, with the file's name if the exception has one. */
  public static String describe(IOException e) {
    return e instanceof FileSystemException failure
        ? failure.getFile() + ": " + reason(e)
        : reason(e);
  }

  /** What one of our standard streams leads to, where Linux tells; otherwise nothing. */
  static String deviceOf(int descriptor) {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
    } catch (IOException e) {
      return "";
    }
  }

  static String reason(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    String reason = e instanceof FileSystemException failure ? failure.getReason() : e.getMessage();
    return Objects.requireNonNullElse(reason, e.getClass().getSimpleName());
  }
}
