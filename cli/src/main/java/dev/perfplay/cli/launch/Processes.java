package dev.perfplay.cli.launch;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** What Linux says about a process. Elsewhere, and for a process that has gone, it is empty. */
final class Processes {
  private Processes() {}

  static boolean hasProcFolder() {
    return Files.isDirectory(Path.of("/proc/self"));
  }

  static Path file(long pid, String name) {
    return Path.of("/proc", Long.toString(pid), name);
  }

  static String read(long pid, String name) {
    try {
      return Files.readString(file(pid, name), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      return "";
    }
  }

  static String link(long pid, String name) {
    try {
      return Files.readSymbolicLink(file(pid, name)).toString();
    } catch (IOException e) {
      return "";
    }
  }

  /** One line of the process's status, without its key. */
  static String status(long pid, String key) {
    return read(pid, "status")
        .lines()
        .filter(line -> line.startsWith(key + ":"))
        .map(line -> line.substring(key.length() + 1).strip())
        .findFirst()
        .orElse("");
  }

  /** A process that has died is still listed until its parent asks for its status. */
  static boolean isRunning(long pid) {
    return ProcessHandle.of(pid).isPresent() && !status(pid, "State").startsWith("Z");
  }

  /** Whether the process has the same namespace of this sort as we do. */
  static boolean sharesNamespace(long pid, String sort) {
    String theirs = link(pid, "ns/" + sort);
    return theirs.isEmpty() || theirs.equals(link(ProcessHandle.current().pid(), "ns/" + sort));
  }
}
