package dev.perfplay.bench.services;

import dev.perfplay.bench.MarkdownTable;
import dev.perfplay.bench.Stats;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A service's JVMs under one recorder, one for each round. */
final class Runs {
  /**
   * @param megabytes of its recording, or NaN
   */
  record Run(Sample whole, Sample secondHalf, double startSeconds, double megabytes) {}

  private final List<Run> runs = new ArrayList<>();

  void add(Run run) {
    runs.add(run);
  }

  /** Its row of {@link Table#OVERHEAD}, in which the requests of all rounds count together. */
  List<?> row(String service, String recorder, Runs plain) {
    Sample whole = whole();
    return List.of(
        service,
        recorder,
        Math.round(whole.rate()),
        ratio(plain.whole().rate() / whole.rate()),
        this == plain ? "" : eachRound(plain),
        plain.secondHalf().rate() / secondHalf().rate(),
        whole.cpuPerRequest() / plain.whole().cpuPerRequest(),
        whole.millisAt(99),
        Math.round(whole.millisAt(100)),
        whole.failures(),
        Stats.median(runs.stream().map(Run::startSeconds).toList()),
        Stats.median(runs.stream().map(Run::megabytes).toList()));
  }

  /** With two decimals, 1.054 would seem to meet the target. */
  private static String ratio(double value) {
    return String.format(Locale.ROOT, "%.3f", value);
  }

  private String eachRound(Runs plain) {
    return IntStream.range(0, runs.size())
        .mapToObj(i -> plain.runs.get(i).whole.rate() / runs.get(i).whole.rate())
        .map(MarkdownTable::cell)
        .collect(Collectors.joining(" "));
  }

  private Sample whole() {
    return Sample.sum(runs.stream().map(Run::whole).toList());
  }

  private Sample secondHalf() {
    return Sample.sum(runs.stream().map(Run::secondHalf).toList());
  }
}
