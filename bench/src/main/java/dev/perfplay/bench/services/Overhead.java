package dev.perfplay.bench.services;

import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.Report;
import dev.perfplay.bench.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A service alone, under PerfPlay and under Flight Recorder, from its first request on. */
final class Overhead {
  private static final int FINDINGS = 3;

  private Overhead() {}

  /** The JIT makes something else of each JVM, so every round has new ones. */
  static void measure(Part part, Service service, int seconds, int rounds)
      throws IOException, InterruptedException {
    Path folder = part.folder();
    Path trace = folder.resolve("run.pptrace");
    Path flight = folder.resolve("run.jfr");
    Runs plain = new Runs();
    Runs ours = new Runs();
    Runs theirs = new Runs();
    List<String> rates = new ArrayList<>();
    for (int round = 0; round < rounds; round++) {
      Files.deleteIfExists(trace);
      try (Contender alone = start(service, folder.resolve("plain.log"));
          Contender recorded =
              start(service, folder.resolve("perfplay.log"), Workspace.agent(trace));
          Contender flown =
              start(
                  service,
                  folder.resolve("jfr.log"),
                  "-XX:StartFlightRecording:settings=profile,filename=" + flight)) {
        List<Contender> all = List.of(alone, recorded, flown);
        Contender.alternate(all, seconds);
        for (Contender contender : all) {
          contender.shutDown();
          rates.add(contender.rates().toString());
        }
        plain.add(run(alone, seconds, Double.NaN));
        ours.add(run(recorded, seconds, megabytes(trace)));
        theirs.add(run(flown, seconds, megabytes(flight)));
      }
      Files.write(folder.resolve("turns.txt"), rates);
    }
    Table.OVERHEAD.save(
        part,
        List.of(
            plain.row(service.title + ", " + seconds + " s", "none", plain),
            ours.row("", "PerfPlay", plain),
            theirs.row("", "Flight Recorder", plain)));
    report(part, service, trace);
  }

  private static Contender start(Service service, Path log, String... options)
      throws IOException, InterruptedException {
    return new Contender(service, service.path, List.of(options), log);
  }

  private static Runs.Run run(Contender it, int seconds, double megabytes) {
    return new Runs.Run(
        it.last(seconds), it.last((seconds + 1) / 2), it.server.startSeconds(), megabytes);
  }

  private static void report(Part part, Service service, Path trace) throws IOException {
    double seconds = Reports.write(trace);
    Report report = Reports.of(trace);
    List<?> summary =
        List.of(
            service.title,
            Math.round((double) report.run().sections() * 1e9 / (double) report.run().wallNanos()),
            Reports.percent(report.pairs().share(PairKind.UNKNOWN)),
            seconds,
            report.prediction().value());
    Table.REPORTS.save(part, List.of(summary));
    List<List<?>> rows = new ArrayList<>();
    for (Finding finding : report.findings().stream().limit(FINDINGS).toList()) {
      rows.add(
          List.of(
              rows.isEmpty() ? service.title : "",
              Reports.name(finding.sites().get(0).site()),
              Reports.percent(finding.waitShare()),
              finding.kind().label(),
              finding.remedy().label(),
              finding.throughput().value()));
    }
    Table.FINDINGS.save(part, rows);
  }

  private static double megabytes(Path file) throws IOException {
    return (double) Files.size(file) / 1e6;
  }
}
