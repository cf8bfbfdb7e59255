package dev.perfplay.bench.services;

import dev.perfplay.analysis.Finding;
import dev.perfplay.bench.MarkdownTable;
import dev.perfplay.bench.Workspace;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Times the real fix of the planted lock, and sets two recordings' predictions beside it. */
final class PlantedGain {
  private PlantedGain() {}

  static void measure(Part part, int seconds) throws IOException, InterruptedException {
    Path attached = part.folder().resolve("attach.pptrace");
    Path fromStart = part.folder().resolve("agent.pptrace");
    int warm = Math.max(1, seconds / 4);
    double truth;
    try (Contender locked = PlantedFaults.quoting(part, "locked.log");
        Contender fixed =
            new Contender(
                Service.SPRING, "/offer/", List.of(), part.folder().resolve("fixed.log"))) {
      Contender.alternate(List.of(locked, fixed), 3 * warm);
      truth = fixed.last(warm).rate() / locked.last(warm).rate();
      locked.during(load -> PlantedFaults.attach(locked.server, load, seconds, attached));
    }
    List<String> agent = List.of(Workspace.agent(fromStart));
    Path log = part.folder().resolve("agent.log");
    try (Server server = Server.start(Service.SPRING, agent, Map.of(), log);
        Load load = new Load(server, "/quote/")) {
      load.run(Duration.ofSeconds(seconds));
      server.shutDown();
    }
    Table.GAIN.save(
        part,
        List.of(
            row("`attach` for " + seconds + " s", attached, truth),
            row("the agent, for the first " + seconds + " s of load", fromStart, truth)));
  }

  private static List<?> row(String recording, Path trace, double truth) throws IOException {
    for (Finding finding : Reports.of(trace).findings()) {
      if (finding.sites().get(0).site().method().equals(PlantedFaults.LOCK)) {
        var gain = finding.throughput();
        String range = MarkdownTable.cell(gain.low()) + " to " + MarkdownTable.cell(gain.high());
        String error = Reports.percent(Math.abs(gain.value() / truth - 1));
        return List.of(recording, gain.value(), range, truth, error);
      }
    }
    return List.of(recording, "not found", "", truth, "");
  }
}
