package dev.perfplay.cli;

import dev.perfplay.cli.io.Output;
import dev.perfplay.report.JsonReport;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(
    name = "schema",
    description = "Print the JSON Schema of the report.",
    footer = "  perfplay schema > report.schema.json")
final class SchemaCommand implements Callable<Integer> {
  @Override
  public Integer call() throws IOException {
    Output.print(JsonReport.schema());
    return 0;
  }
}
