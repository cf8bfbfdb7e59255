package dev.perfplay.pthread;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Compiles and runs the test programs. */
final class Programs {
  static final Path FOLDER = Path.of("target", "programs").toAbsolutePath();

  private static final Map<String, Path> COMPILED = new HashMap<>();

  record Exit(int status, String output) {}

  private Programs() {}

  static Path test(String name, String... flags) {
    return compile(Path.of("src/test/c", name), flags);
  }

  static Path compile(Path source, String... flags) {
    assumeTrue(NativeRecording.isAvailable(), "this build has no preload library");
    String name = source.getFileName() + String.join("", flags).replaceAll("\\W", "-");
    return COMPILED.computeIfAbsent(
        name,
        key -> {
          Path program = FOLDER.resolve(name.replace('.', '-'));
          List<String> command = new ArrayList<>();
          command.add(source.toString().endsWith(".cpp") ? "c++" : "cc");
          command.addAll(List.of(flags));
          command.addAll(List.of("-pthread", "-o", program.toString(), source.toString(), "-ldl"));
          succeed(command.toArray(String[]::new));
          return program;
        });
  }

  static void succeed(String... command) {
    Exit exit = run(environment -> {}, command);
    assertThat(exit.status()).as(exit.output()).isZero();
  }

  static Exit run(Consumer<Map<String, String>> environment, String... command) {
    try {
      Path output = Files.createTempFile(Files.createDirectories(FOLDER), "output", ".txt");
      ProcessBuilder builder =
          new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output.toFile());
      environment.accept(builder.environment());
      Process process = builder.start();
      boolean ended = process.waitFor(2, TimeUnit.MINUTES);
      process.destroyForcibly();
      String text = Files.readString(output, UTF_8);
      Files.delete(output);
      assertThat(ended).as("%s ended; it printed: %s", List.of(command), text).isTrue();
      return new Exit(process.exitValue(), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
