package dev.perfplay.bench.accuracy;

import dev.perfplay.bench.Stats;
import dev.perfplay.bench.Workspace;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Properties;

/**
 * Raw results, one file for each subject, run and stage, so that the benchmark can go in pieces.
 */
record Results(int runs) {
  Path file(Subject subject, int run, String name) throws IOException {
    return Workspace.folder("accuracy/" + subject.name()).resolve(run + "-" + name);
  }

  boolean has(Subject subject, int run, Stage stage) throws IOException {
    return Files.exists(file(subject, run, stage));
  }

  void save(Subject subject, int run, Stage stage, Map<String, ?> values) throws IOException {
    Properties properties = new Properties();
    values.forEach((key, value) -> properties.setProperty(key, value.toString()));
    try (Writer writer = Files.newBufferedWriter(file(subject, run, stage))) {
      properties.store(writer, null);
    }
  }

  /** The value in each run that has one. */
  List<String> texts(Subject subject, Stage stage, String key) throws IOException {
    List<String> values = new ArrayList<>();
    for (int run = 1; run <= runs; run++) {
      if (has(subject, run, stage)) {
        Properties properties = new Properties();
        try (Reader reader = Files.newBufferedReader(file(subject, run, stage))) {
          properties.load(reader);
        }
        if (properties.containsKey(key)) {
          values.add(properties.getProperty(key));
        }
      }
    }
    return values;
  }

  /** The median over the runs, or NaN if none has the value. */
  double median(Subject subject, Stage stage, String key) throws IOException {
    return Stats.median(texts(subject, stage, key).stream().map(Double::valueOf).toList());
  }

  /** The commonest value over the runs, or an empty string. */
  String usual(Subject subject, Stage stage, String key) throws IOException {
    List<String> values = texts(subject, stage, key);
    return values.stream()
        .max(Comparator.comparingInt(value -> Collections.frequency(values, value)))
        .orElse("");
  }

  private Path file(Subject subject, int run, Stage stage) throws IOException {
    return file(subject, run, stage.label() + ".properties");
  }
}
