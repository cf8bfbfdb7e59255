package dev.perfplay.pthread;

import dev.perfplay.pthread.internal.elf.ElfFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** What keeps the preload library out of a program. */
final class Obstacles {
  private static final int SET_USER = 04000;
  private static final int SET_GROUP = 02000;
  private static final Path SELF = Path.of("/proc/self");

  private Obstacles() {}

  static Optional<String> of(String program) {
    try {
      Optional<Path> file = locate(program);
      return file.isEmpty()
          ? Optional.empty()
          : reason(file.get()).map(reason -> program + " cannot be recorded: " + reason);
    } catch (IOException | InvalidPathException e) {
      return Optional.empty(); // Starting the program will tell.
    }
  }

  private static Optional<Path> locate(String program) {
    String search = program.contains("/") ? "" : System.getenv().getOrDefault("PATH", "");
    return Arrays.stream(search.split(":", -1))
        .map(folder -> Path.of(folder).resolve(program))
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst();
  }

  private static Optional<String> reason(Path file) throws IOException {
    if (!ElfFile.isElf(file)) {
      return Optional.empty();
    }
    if (changesIdentity(file)) {
      return Optional.of(
          "it is setuid or setgid, so the loader ignores LD_PRELOAD; record a copy without that bit");
    }
    Optional<ElfFile> elf = ElfFile.open(file);
    if (elf.isEmpty()) {
      return Optional.of("it is not an x86-64 program");
    }
    String loader = elf.get().interpreter();
    if (loader.isEmpty() && !file.getFileName().toString().startsWith("ld-linux")) {
      return Optional.of("it is statically linked, so no library can be preloaded into it");
    }
    if (loader.contains("musl")) {
      return Optional.of("it uses musl, and the recorder needs glibc");
    }
    return elf.get().imports("__asan_init") || elf.get().imports("__tsan_init")
        ? Optional.of("it was built with a sanitizer, which wraps the same functions")
        : Optional.empty();
  }

  private static boolean changesIdentity(Path file) throws IOException {
    int mode = attribute(file, "mode");
    return ((mode & SET_USER) != 0 && attribute(file, "uid") != attribute(SELF, "uid"))
        || ((mode & SET_GROUP) != 0 && attribute(file, "gid") != attribute(SELF, "gid"));
  }

  private static int attribute(Path file, String name) throws IOException {
    return (Integer) Files.getAttribute(file, "unix:" + name);
  }
}
