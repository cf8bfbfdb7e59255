package dev.perfplay.cli.verify;

import dev.perfplay.cli.io.Failure;
import dev.perfplay.cli.launch.AgentOptions;
import dev.perfplay.cli.launch.Child;
import dev.perfplay.cli.launch.Program;
import dev.perfplay.report.internal.Sites;
import dev.perfplay.trace.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * Drops a JVM's lock with the agent's drop mode, whose {@code DropPlan} describes the files that we
 * exchange. The agent runs in the rounds with the lock too, so that both sorts pay for it.
 */
final class JvmDropper implements Dropper {
  private final Program program;
  private final List<Site> sites;
  private final Path folder;

  /** The JDK's modules that have a class to replace, because it loads before any agent. */
  private final Set<String> patched = new TreeSet<>();

  private record Note(String pid, String kind, String text) {}

  JvmDropper(Program program, List<Site> sites, Path folder) throws Failure {
    if (sites.stream().allMatch(site -> site.platform() && site.via() == null)) {
      throw new Failure(
          "cannot drop the lock: only the JDK's own code takes it, in "
              + Sites.describe(sites.get(0)));
    }
    this.program = program;
    this.sites = sites;
    this.folder = folder;
  }

  @Override
  public Run withLock(Runner runner) throws IOException {
    Run run = run("keep", runner);
    return patched.addAll(texts("patch")) ? withLock(runner) : run;
  }

  @Override
  public Run withoutLock(Runner runner) throws IOException {
    Run run = run("drop", runner);
    if (run.exit().status() == 0 && texts("dropped").isEmpty()) {
      throw new Failure("cannot drop the lock: the program never reached the finding's sites");
    }
    return run;
  }

  private Run run(String mode, Runner runner) throws IOException {
    Path plan = folder.resolve("plan");
    List<String> lines = new ArrayList<>(List.of(mode));
    sites.forEach(site -> lines.add(planLine(site)));
    Files.write(plan, lines);
    Files.write(folder.resolve("notes"), new byte[0]);
    List<String> options = new ArrayList<>();
    for (String module : patched) {
      options.add("--patch-module=" + module + "=" + folder.resolve("patch").resolve(module));
    }
    options.add(Program.javaAgent(new AgentOptions().value("drop", plan), folder));
    Child.Exit exit = runner.run(program.withJvmOptions(options, false));
    List<String> refusals = texts("refused");
    if (!refusals.isEmpty()) {
      throw new Failure("cannot drop the lock: " + refusals.get(0));
    }
    long span = spanOfRewrittenJvms();
    return new Run(exit, span > 0 ? span : exit.wallNanos());
  }

  private static String planLine(Site site) {
    Site via = site.via();
    String caller = via == null ? "\t0" : via.method() + "\t" + via.line();
    return site.method() + "\t" + site.line() + "\t" + site.platform() + "\t" + caller;
  }

  /** Leaves out the start of the JVM, and any launcher that has no part in the finding. */
  private long spanOfRewrittenJvms() throws IOException {
    List<Note> notes = notes();
    return notes.stream()
        .filter(note -> note.kind().equals("span"))
        .filter(note -> notes.contains(new Note(note.pid(), "loaded", "")))
        .mapToLong(note -> Long.parseLong(note.text()))
        .sum();
  }

  private List<String> texts(String kind) throws IOException {
    return notes().stream().filter(note -> note.kind().equals(kind)).map(Note::text).toList();
  }

  private List<Note> notes() throws IOException {
    return Files.readAllLines(folder.resolve("notes")).stream()
        .map(line -> line.split("\t", 3))
        .filter(fields -> fields.length == 3)
        .map(fields -> new Note(fields[0], fields[1], fields[2]))
        .toList();
  }
}
