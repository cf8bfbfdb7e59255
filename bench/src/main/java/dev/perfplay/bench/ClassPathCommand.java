package dev.perfplay.bench;

import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "classpath",
    description =
        "Prints a corpus case's class path, for: java -cp PATH Workload THREADS ITERATIONS")
final class ClassPathCommand implements Callable<Integer> {
  @Parameters(paramLabel = "CASE", description = "A folder of bench/corpus.")
  String name = "";

  @Option(names = "--fixed", description = "With the jars after the fix.")
  boolean fixed;

  @Override
  public Integer call() throws IOException {
    System.out.println(CorpusCase.named(name).classPath(fixed));
    return 0;
  }
}
