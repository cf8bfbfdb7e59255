package dev.perfplay.bench.pthread;

import dev.perfplay.bench.Processes;
import dev.perfplay.pthread.NativeRecording;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** How the program under test is started: as it is, recorded, or in Valgrind. */
record Launcher(List<String> prefix, Consumer<Map<String, String>> environment, Duration limit) {
  static final Launcher PLAIN = new Launcher(List.of(), environment -> {}, Duration.ofMinutes(2));

  static Launcher recording(NativeRecording recording) {
    return new Launcher(List.of(), recording::addTo, PLAIN.limit);
  }

  static Launcher drd(Duration limit) {
    return new Launcher(
        Workload.words("valgrind --tool=drd --log-file=drd.log"), environment -> {}, limit);
  }

  Launcher after(List<String> outer) {
    return new Launcher(
        Stream.concat(outer.stream(), prefix.stream()).toList(), environment, limit);
  }

  ProcessBuilder command(Path folder, String command) {
    List<String> words = Stream.concat(prefix.stream(), Workload.words(command).stream()).toList();
    ProcessBuilder builder = new ProcessBuilder(words).directory(folder.toFile());
    environment.accept(builder.environment());
    return builder;
  }

  Processes.Result run(Path folder, String command) throws IOException {
    return Processes.run(command(folder, command), limit);
  }

  boolean succeeds(Path folder, String command) {
    try {
      run(folder, command);
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  /** For the clients of a server, which are never recorded. */
  Launcher plain() {
    return new Launcher(List.of(), PLAIN.environment, limit);
  }
}
