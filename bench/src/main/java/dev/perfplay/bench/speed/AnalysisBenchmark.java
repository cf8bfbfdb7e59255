package dev.perfplay.bench.speed;

import dev.perfplay.analysis.Analysis;
import dev.perfplay.analysis.AnalysisOptions;
import dev.perfplay.analysis.Report;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.Traces;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/** Millions of events a second in a warm JVM: only decoding a binary trace, and analysing it. */
@State(Scope.Benchmark)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(AnalysisBenchmark.EVENTS)
@Fork(
    value = 1,
    jvmArgsAppend = {"-Xmx1g", "-XX:+UseSerialGC"})
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 8, time = 1)
public class AnalysisBenchmark {
  static final int EVENTS = 10_000_000;

  private Path file = Path.of("");

  @Setup
  public void writeTrace() throws IOException {
    file = new SyntheticTrace(EVENTS, 100, 1000).file();
  }

  @Benchmark
  public TraceInfo decode(Blackhole sink) throws IOException {
    return Traces.open(file).read(sink::consume);
  }

  @Benchmark
  public Report analyze() throws IOException {
    return Analysis.analyze(List.of(Traces.open(file)), AnalysisOptions.DEFAULT);
  }
}
