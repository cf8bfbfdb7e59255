package dev.perfplay.cli.verify;

import dev.perfplay.cli.io.Failure;
import dev.perfplay.cli.launch.Child;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.time.Duration;

/** Keeps the streams of the many runs off the terminal, and the last one's errors in a file. */
record Silencer(File errors) {
  private static final int INTERRUPTED = 130;
  private static final int TAIL_BYTES = 1 << 14;

  void silence(ProcessBuilder command) {
    command.redirectInput(Redirect.DISCARD.file());
    command.redirectOutput(Redirect.DISCARD).redirectError(errors);
  }

  Child.Exit run(ProcessBuilder command, Duration limit) throws IOException {
    silence(command);
    return uninterrupted(Child.run(command, limit));
  }

  static Child.Exit uninterrupted(Child.Exit exit) throws Failure {
    if (exit.interrupted()) {
      throw new Failure("interrupted, so nothing was measured", INTERRUPTED);
    }
    return exit;
  }

  /** The program's last line of errors, other than a stack's frames, in brackets; or nothing. */
  String lastError() throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(errors, "r")) {
      byte[] tail = new byte[(int) Math.min(file.length(), TAIL_BYTES)];
      file.seek(file.length() - tail.length);
      file.readFully(tail);
      return new String(tail, StandardCharsets.UTF_8)
          .lines()
          .filter(line -> line.matches("(?!Picked up )\\S.{0,300}"))
          .reduce((earlier, later) -> later)
          .map(line -> " (" + line + ")")
          .orElse("");
    }
  }
}
