package dev.perfplay.bench;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;

/** A real contention bug, or a control, from a folder of bench/corpus. */
public final class CorpusCase {
  private final Path folder;
  private final Properties properties = new Properties();

  private CorpusCase(Path folder) throws IOException {
    this.folder = folder;
    try (Reader reader = Files.newBufferedReader(folder.resolve("case.properties"))) {
      properties.load(reader);
    }
  }

  /** Every case, by name. */
  public static List<CorpusCase> all() throws IOException {
    List<CorpusCase> cases = new ArrayList<>();
    try (Stream<Path> folders = Files.list(Workspace.root().resolve("bench/corpus"))) {
      for (Path folder : folders.filter(Files::isDirectory).sorted().toList()) {
        cases.add(new CorpusCase(folder));
      }
    }
    return cases;
  }

  public static CorpusCase named(String name) throws IOException {
    List<CorpusCase> all = all();
    List<String> names = all.stream().map(CorpusCase::name).toList();
    if (!names.contains(name)) {
      throw new IOException("no case " + name + "; there are " + String.join(", ", names));
    }
    return all.get(names.indexOf(name));
  }

  public String name() {
    return folder.getFileName().toString();
  }

  /** The items of a property that is a list, which is empty if the property is missing. */
  public List<String> list(String key) {
    String value = properties.getProperty(key, "").strip();
    return value.isEmpty() ? List.of() : List.of(value.split("[ ,]+", -1));
  }

  /** The iterations for each thread in a run of a few seconds. */
  public int iterations() {
    return Integer.parseInt(list("iterations").get(0));
  }

  public boolean hasFix() {
    return !list("after").isEmpty();
  }

  /** The class path of {@code Workload}, which is fetched and compiled if need be. */
  public String classPath(boolean fixed) throws IOException {
    if (fixed && !hasFix()) {
      throw new IOException(name() + " is a control, and has no fix");
    }
    return Builds.classPath(
        Workspace.folder("classes/" + name() + (fixed ? "-fixed" : "")),
        Jars.fetch(list(fixed ? "after" : "before")),
        folder.resolve("Workload.java"));
  }
}
