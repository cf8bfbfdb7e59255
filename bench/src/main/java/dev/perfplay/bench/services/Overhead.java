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

  static void measure(Part part, Service service, int seconds)
      throws IOException, InterruptedException {
    Path folder = part.folder();
    Path trace = folder.resolve("run.pptrace");
    Path flight = folder.resolve("run.jfr");
    Files.deleteIfExists(trace);
    try (Contender plain = start(service, folder.resolve("plain.log"));
        Contender ours = start(service, folder.resolve("perfplay.log"), Workspace.agent(trace));
        Contender theirs =
            start(
                service,
                folder.resolve("jfr.log"),
                "-XX:StartFlightRecording:settings=profile,filename=" + flight)) {
      List<Contender> all = List.of(plain, ours, theirs);
      Contender.alternate(all, seconds);
      List<String> rates = new ArrayList<>();
      for (Contender contender : all) {
        contender.shutDown();
        rates.add(contender.rates().toString());
      }
      Files.write(folder.resolve("turns.txt"), rates);
      Table.OVERHEAD.save(
          part,
          List.of(
              row(service.title + ", " + seconds + " s", "none", plain, plain, seconds, Double.NaN),
              row("", "PerfPlay", ours, plain, seconds, megabytes(trace)),
              row("", "Flight Recorder", theirs, plain, seconds, megabytes(flight))));
    }
    report(part, service, trace);
  }

  private static Contender start(Service service, Path log, String... options)
      throws IOException, InterruptedException {
    return new Contender(service, service.path, List.of(options), log);
  }

  private static List<?> row(
      String service, String recorder, Contender it, Contender plain, int seconds, double file) {
    Sample whole = it.last(seconds);
    int half = (seconds + 1) / 2;
    return List.of(
        service,
        recorder,
        Math.round(whole.rate()),
        plain.last(seconds).rate() / whole.rate(),
        plain.last(half).rate() / it.last(half).rate(),
        whole.cpuPerRequest() / plain.last(seconds).cpuPerRequest(),
        whole.millisAt(99),
        Math.round(whole.millisAt(100)),
        whole.failures(),
        it.server.startSeconds(),
        file);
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
