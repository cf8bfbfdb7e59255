package dev.perfplay.bench.accuracy;

import dev.perfplay.bench.Processes;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** A JVM that stays up between rounds, so that short rounds time compiled code. */
final class WarmJvm implements AutoCloseable {
  private final Process process;
  private final Writer requests;
  private final BufferedReader answers;

  /** Starts a command that runs {@link Driver}. */
  WarmJvm(List<String> command) throws IOException {
    process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    requests = process.outputWriter(StandardCharsets.UTF_8);
    answers = process.inputReader(StandardCharsets.UTF_8);
  }

  /** The nanoseconds that one round takes. */
  double round(int threads, int amount) throws IOException {
    requests.write(threads + " " + amount + "\n");
    requests.flush();
    String answer = answers.readLine();
    if (answer == null) {
      throw new IOException("a benchmark's JVM ended early");
    }
    return Double.parseDouble(answer);
  }

  @Override
  public void close() {
    Processes.stop(process);
  }
}
