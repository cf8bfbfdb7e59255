package dev.perfplay.bench.paper;

import static dev.perfplay.bench.paper.Example.percent;

import dev.perfplay.analysis.RunResult;
import dev.perfplay.bench.MarkdownTable;
import java.io.IOException;
import java.util.List;

/** How ULCPs, degradation and waste change with the threads and the input. */
final class Sensitivity {
  private static final List<String> PROGRAMS =
      List.of("E01ReadRead", "E14OpenLdapSpinWait", "E15Pbzip2NestedRead");

  private record Setting(int threads, double size) {}

  private static final List<Setting> SETTINGS =
      List.of(new Setting(2, 0.1), new Setting(8, 0.1), new Setting(2, 0.4));

  private Sensitivity() {}

  static String measure() throws IOException {
    var table =
        new MarkdownTable(
            "program", "threads", "size", "ULCPs", "degradation", "waste for each thread");
    for (String name : PROGRAMS) {
      for (Setting setting : SETTINGS) {
        Example example = Example.of(name, "threads=" + setting.threads, "size=" + setting.size);
        RunResult run = Example.analyze(example.record("--complete")).runs().get(0);
        table.row(
            name,
            setting.threads,
            String.valueOf(setting.size),
            run.pairs().ulcps(),
            percent(run.degradationShare()),
            percent(run.wastedPerThreadShare()));
      }
    }
    return table.toString();
  }
}
