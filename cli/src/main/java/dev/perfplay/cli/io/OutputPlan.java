package dev.perfplay.cli.io;

import dev.perfplay.trace.Traces;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks a command's outputs before its work starts, so that no work and no input is lost. */
public final class OutputPlan {
  private final List<Path> inputs;
  private final List<Path> outputs = new ArrayList<>();

  public OutputPlan(List<Path> inputs) {
    this.inputs = inputs;
  }

  /** Adds an output that is no trace. Null stands for one that was not asked for. */
  public OutputPlan report(@Nullable Path output) throws IOException {
    trace(output);
    // In `analyze --json *.pptrace`, the first trace would become the output.
    if (output != null && !Output.isStandard(output) && holdsTrace(output)) {
      throw new Failure(output + " is a trace, and a report will not overwrite it");
    }
    return this;
  }

  /** Adds an output that may replace an older trace. */
  public OutputPlan trace(@Nullable Path output) throws IOException {
    if (output == null) {
      return this;
    }
    if (!Output.isStandard(output)) {
      checkWritable(output);
      for (Path input : inputs) {
        if (same(input, output)) {
          throw new Failure(output + " is an input, and will not be overwritten");
        }
      }
    }
    for (Path other : outputs) {
      if (same(other, output) && !Output.isDevice(output)) {
        String name = Output.isStandard(output) ? "standard output" : output.toString();
        throw new Failure("two outputs cannot both go to " + name);
      }
    }
    outputs.add(output);
    return this;
  }

  /** Whether an output takes standard output, which then has room for nothing else. */
  public boolean takesStandardOutput() {
    return outputs.stream().anyMatch(Output::isStandard);
  }

  private static void checkWritable(Path output) throws Failure {
    Path folder = output.toAbsolutePath().getParent();
    String obstacle = null;
    if (folder == null || Files.isDirectory(output)) {
      obstacle = "it is a folder";
    } else if (!Files.isDirectory(folder)) {
      obstacle = "there is no folder " + folder;
    } else if (Files.exists(output) && !Files.isWritable(output)) {
      obstacle = "permission denied";
    } else if (!Output.isDevice(output) && !Files.isWritable(folder)) {
      obstacle = "its folder is not writable";
    }
    if (obstacle != null) {
      throw new Failure("cannot write " + output + ": " + obstacle);
    }
  }

  private static boolean same(Path one, Path other) throws IOException {
    if (Files.exists(one) && Files.exists(other)) {
      return Files.isSameFile(one, other);
    }
    return one.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
  }

  public static boolean holdsTrace(Path file) {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try {
      Traces.open(file);
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
