package dev.perfplay.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option by which a command that records and reports also keeps its trace. */
final class TraceFlag {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "TRACE",
      description = "Keep the trace in this file.")
  private @Nullable Path file;

  @Nullable Path file() {
    return file;
  }
}
