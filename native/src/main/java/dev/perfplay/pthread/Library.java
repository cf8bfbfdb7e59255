package dev.perfplay.pthread;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The preload library, which travels in this jar together with Zydis. */
final class Library {
  static final String FILE = "libperfplay.so";
  private static final String RESOURCES = "linux-x86-64/";

  private Library() {}

  static Optional<String> whyMissing() {
    String system = System.getProperty("os.name");
    String architecture = System.getProperty("os.arch");
    if (!system.equals("Linux") || !List.of("amd64", "x86_64").contains(architecture)) {
      return Optional.of(
          "native programs can be recorded only on Linux x86-64, and this is %s %s"
              .formatted(system, architecture));
    }
    if (Library.class.getResource(RESOURCES + FILE) != null) {
      return Optional.empty();
    }
    return Optional.of("this copy of PerfPlay cannot record native programs: " + buildNote());
  }

  private static String buildNote() {
    try (InputStream note = Library.class.getResourceAsStream(RESOURCES + "missing.txt")) {
      return note == null
          ? "it was built on another system"
          : new String(note.readAllBytes(), UTF_8).strip();
    } catch (IOException e) {
      return "its jar cannot be read";
    }
  }

  /** Copies the libraries into a new folder that only this user can enter. */
  static Path unpack() throws IOException {
    Optional<String> missing = whyMissing();
    if (missing.isPresent()) {
      throw new IOException(missing.get());
    }
    Path folder = Files.createTempDirectory("perfplay-native-").toAbsolutePath();
    try {
      for (String name : List.of(FILE, "libZydis.so")) {
        try (InputStream library = Library.class.getResourceAsStream(RESOURCES + name)) {
          Files.copy(library, folder.resolve(name));
        }
      }
      Path library = folder.resolve(FILE);
      boolean runs = library.toFile().setExecutable(true) && Files.isExecutable(library);
      if (!runs || folder.toString().contains(":")) {
        throw new IOException(
            "no library can be loaded from %s; choose another folder with -Djava.io.tmpdir"
                .formatted(folder.getParent()));
      }
      return folder;
    } catch (IOException e) {
      delete(folder);
      throw e;
    }
  }

  static void delete(Path folder) throws IOException {
    if (Files.isDirectory(folder)) {
      try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
        for (Path file : files) {
          Files.deleteIfExists(file);
        }
      }
      Files.delete(folder);
    }
  }
}
