package dev.perfplay.bench.services;

import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.OtherWait;
import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.Report;
import dev.perfplay.bench.Processes;
import dev.perfplay.bench.Workspace;
import dev.perfplay.trace.Site;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Attaches to the Spring Boot service while a handler with a known fault is under load. */
final class PlantedFaults {
  static final String LOCK = "shop.Tariffs#cheapest";
  private static final String POOL = "com.zaxxer.hikari.";
  private static final int STRETCHES_AFTER = 4;

  private PlantedFaults() {}

  /** A twin that nobody attaches to tells a lasting loss from a change in the machine's speed. */
  static void readOnlyLock(Part part, int seconds) throws IOException, InterruptedException {
    Path trace = part.folder().resolve("run.pptrace");
    int window = Math.max(1, seconds / 6);
    List<List<?>> rows = new ArrayList<>();
    try (Contender target = quoting(part, "target.log");
        Contender twin = quoting(part, "twin.log")) {
      List<Contender> both = List.of(target, twin);
      Contender.alternate(both, 3 * window);
      rows.add(row("before", target.last(window), twin.last(window).rate()));
      Sample attached = target.during(load -> attach(target.server, load, window, trace));
      rows.add(row("while `attach` runs", attached, Double.NaN));
      for (int from = 0; from < STRETCHES_AFTER * window; from += window) {
        Contender.alternate(both, window);
        String stretch = from + " to " + (from + window) + " s after";
        rows.add(row(stretch, target.last(window), twin.last(window).rate()));
      }
    }
    Table.ATTACH.save(part, rows);
    Report report = Reports.of(trace);
    List<Finding> blamed = blamed(report);
    if (blamed.isEmpty()) {
      save(part, "a read-only lock", "nothing", "", Double.NaN, 0, false);
      return;
    }
    Finding first = blamed.get(0);
    save(
        part,
        "a read-only lock",
        Reports.name(first.sites().get(0).site()),
        first.kind().label() + ", " + first.remedy().label(),
        first.throughput().value(),
        blamed.size(),
        first.sites().get(0).site().method().equals(LOCK) && first.kind() == PairKind.READ_READ);
  }

  static void smallPool(Part part, int seconds) throws IOException, InterruptedException {
    Path trace = part.folder().resolve("run.pptrace");
    int window = Math.max(1, seconds / 6);
    List<String> options = List.of("-Dspring.datasource.hikari.maximum-pool-size=2");
    Path log = part.folder().resolve("target.log");
    try (Server server = Server.start(Service.SPRING, options, Map.of(), log);
        Load load = new Load(server, "/stock/")) {
      load.run(Duration.ofSeconds(window));
      attach(server, load, window, trace);
    }
    Report report = Reports.of(trace);
    List<OtherWait> limits = report.otherWaits().stream().filter(OtherWait::limiting).toList();
    int locks = blamed(report).size();
    if (limits.isEmpty()) {
      save(part, "a pool of 2", "nothing", "", Double.NaN, locks, false);
      return;
    }
    OtherWait first = limits.get(0);
    Site site = Objects.requireNonNullElse(first.site().via(), first.site());
    save(
        part,
        "a pool of 2",
        Reports.name(site),
        first.what() + ", " + Reports.percent(first.share()) + " of the threads' time",
        Double.NaN,
        locks,
        site.method().startsWith(POOL));
  }

  static Contender quoting(Part part, String log) throws IOException, InterruptedException {
    return new Contender(Service.SPRING, "/quote/", List.of(), part.folder().resolve(log));
  }

  /** Keeps the load up from the command's start to the end of its report. */
  static Sample attach(Server server, Load load, int seconds, Path trace)
      throws IOException, InterruptedException {
    Path report = trace.resolveSibling("report.txt");
    String pid = Long.toString(server.process().pid());
    Process attach =
        new ProcessBuilder(
                Workspace.perfplay(), "attach", pid, "--duration=" + seconds, "--output=" + trace)
            .redirectErrorStream(true)
            .redirectOutput(report.toFile())
            .start();
    try {
      Sample sample = load.runWhile(attach::isAlive);
      if (attach.exitValue() != 0) {
        throw new IOException("attach ended with status " + attach.exitValue() + "; see " + report);
      }
      return sample;
    } finally {
      Processes.stop(attach);
    }
  }

  /** The findings that the report shows in full. */
  private static List<Finding> blamed(Report report) {
    return report.findings().stream().filter(finding -> !finding.minor()).toList();
  }

  private static List<?> row(String stretch, Sample sample, double twinRate) {
    return List.of(
        stretch,
        Math.round(sample.rate()),
        sample.rate() / twinRate,
        sample.millisAt(99),
        Math.round(sample.millisAt(100)),
        sample.failures());
  }

  private static void save(
      Part part, String fault, String site, String as, double gain, int locks, boolean found)
      throws IOException {
    Table.PLANTED.save(part, List.of(List.of(fault, site, as, gain, locks, found ? "yes" : "no")));
  }
}
