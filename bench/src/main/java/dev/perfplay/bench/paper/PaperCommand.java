package dev.perfplay.bench.paper;

import dev.perfplay.bench.MarkdownTable;
import dev.perfplay.bench.Workspace;
import dev.perfplay.replay.ReplayException;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Each part fills its own place in the page, so that one can be repeated alone. */
@Command(
    name = "paper",
    description = "Repeats the paper's experiments, and writes the figures into docs/paper.md.")
public final class PaperCommand implements Callable<Integer> {
  enum Part {
    SCHEDULES,
    LOCKSETS,
    SENSITIVITY,
    CASES,
    APPENDIX
  }

  @Parameters(paramLabel = "PART", description = "${COMPLETION-CANDIDATES} (default: all).")
  private List<Part> parts = List.of(Part.values());

  @Option(names = "--print", description = "Print the figures, and leave the page as it is.")
  private boolean print;

  @Override
  public Integer call() throws IOException, InterruptedException, ReplayException {
    for (Part part : parts) {
      String name = part.name().toLowerCase(Locale.ROOT);
      String text =
          "%s\nMeasured by `bench/run paper %s` on %s.\n"
              .formatted(measure(part), name, Workspace.machine());
      System.out.println(text);
      if (!print) {
        MarkdownTable.replace(Workspace.root().resolve("docs/paper.md"), name, text);
      }
    }
    return 0;
  }

  private static String measure(Part part)
      throws IOException, InterruptedException, ReplayException {
    return switch (part) {
      case SCHEDULES -> Schedules.measure();
      case LOCKSETS -> Locksets.measure();
      case SENSITIVITY -> Sensitivity.measure();
      case CASES -> Cases.measure(Cases.STUDIES);
      case APPENDIX -> Cases.measure(Cases.APPENDIX);
    };
  }
}
