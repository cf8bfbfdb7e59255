package dev.perfplay.bench.accuracy;

import dev.perfplay.bench.CorpusCase;
import dev.perfplay.bench.Workspace;
import dev.perfplay.bench.programs.Program;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A program to predict: a case of the corpus, or one of the benchmark's own. */
sealed interface Subject {
  String name();

  /** The accepted remedies. Empty if there should be no finding. */
  List<String> remedies();

  /** Whether there is a fix to time. Without one, there is nothing to gain. */
  boolean hasFix();

  /** The arguments of {@code java} for a run that is {@code scale} times the usual length. */
  List<String> arguments(double scale) throws IOException;

  /** The arguments of {@code java} for a {@link Driver}. */
  List<String> driver(boolean fixed) throws IOException;

  /** The amount for a round of about a tenth of a second. */
  int round();

  /** The rounds after which its code is compiled. */
  int warmUpRounds();

  static List<Subject> all() throws IOException {
    List<Subject> all = new ArrayList<>();
    CorpusCase.all().forEach(corpusCase -> all.add(new Real(corpusCase)));
    for (Program program : Program.values()) {
      if (!program.hasVirtualThreads() || Workspace.java25().isPresent()) {
        all.add(new Own(program));
      }
    }
    return all;
  }

  /** The command for a JVM with a fixed heap, so that runs do not differ in how it grows. */
  default List<String> java(List<String> options, List<String> arguments) {
    List<String> command = new ArrayList<>(List.of(launcher(), "-Xms256m", "-Xmx256m"));
    command.addAll(options);
    command.addAll(arguments);
    return command;
  }

  default String launcher() {
    return Workspace.java();
  }

  static String benchClasses() {
    return Workspace.root().resolve("bench/target/classes").toString();
  }

  /** A case of the corpus, on two threads. */
  record Real(CorpusCase source) implements Subject {
    @Override
    public String name() {
      return source.name();
    }

    @Override
    public List<String> remedies() {
      return source.list("remedy");
    }

    @Override
    public boolean hasFix() {
      return source.hasFix();
    }

    /** Whether the fix changes only the locking, so that its gain is the one to predict. */
    boolean scored() {
      return hasFix() && !source.list("scored").contains("no");
    }

    @Override
    public List<String> arguments(double scale) throws IOException {
      String iterations = Long.toString(Math.round(scale * source.iterations()));
      return List.of("-cp", source.classPath(false), "Workload", "2", iterations);
    }

    @Override
    public List<String> driver(boolean fixed) throws IOException {
      String classPath = source.classPath(fixed) + File.pathSeparator + benchClasses();
      return List.of("-cp", classPath, Driver.class.getName());
    }

    @Override
    public int round() {
      return source.iterations() / 20;
    }

    @Override
    public int warmUpRounds() {
      return 24;
    }
  }

  /** One of the benchmark's own programs. */
  record Own(Program program) implements Subject {
    private static final int MILLIS = 2000;

    @Override
    public String name() {
      return program.label();
    }

    @Override
    public List<String> remedies() {
      return program.remedies();
    }

    @Override
    public boolean hasFix() {
      return !remedies().contains("none");
    }

    @Override
    public List<String> arguments(double scale) {
      String millis = Long.toString(Math.round(scale * MILLIS));
      String marks = Workspace.root().resolve("marks/target/classes").toString();
      return List.of(
          "-cp",
          benchClasses() + File.pathSeparator + marks,
          Program.class.getName(),
          name(),
          millis);
    }

    @Override
    public List<String> driver(boolean fixed) {
      return List.of(
          "-cp", benchClasses(), Driver.class.getName(), name(), Boolean.toString(fixed));
    }

    @Override
    public String launcher() {
      return program.hasVirtualThreads() ? Workspace.java25().orElseThrow() : Workspace.java();
    }

    @Override
    public int round() {
      return 100;
    }

    @Override
    public int warmUpRounds() {
      return program == Program.REPLACE_300NS ? 16 : 2;
    }
  }
}
