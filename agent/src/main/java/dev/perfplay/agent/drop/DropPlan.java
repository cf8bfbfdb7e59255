package dev.perfplay.agent.drop;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What {@code verify} asks for, and the way back to it.
 *
 * <p>The plan's first line is "drop" or "keep". Each later line is a site, as five fields between
 * tabs: {@code class#method}, its line, whether it is in the JDK, and its caller's method and line.
 * Beside the plan, the file {@code notes} gets lines of process id, kind and text, and the folder
 * {@code patch} gets classes for {@code --patch-module}.
 *
 * @param drops false if all the work is done but no class is changed
 * @param sites by the internal name of their class
 * @param callers as {@code class#method:line}
 */
record DropPlan(Path file, boolean drops, Map<String, List<Target>> sites, Set<String> callers) {
  /** A place that takes the lock. In the JDK it takes others too, which must stay. */
  record Target(String method, int line, boolean platform) {}

  static DropPlan read(Path file) throws IOException {
    List<String> lines = Files.readAllLines(file);
    Map<String, List<Target>> sites = new HashMap<>();
    Set<String> callers = new HashSet<>();
    for (String line : lines.subList(1, lines.size())) {
      String[] fields = line.split("\t", -1);
      int hash = fields[0].indexOf('#');
      String owner = fields[0].substring(0, Math.max(0, hash)).replace('.', '/');
      Target target =
          new Target(
              fields[0].substring(hash + 1),
              Integer.parseInt(fields[1]),
              Boolean.parseBoolean(fields[2]));
      sites.computeIfAbsent(owner, unused -> new ArrayList<>()).add(target);
      if (!fields[3].isEmpty()) {
        callers.add(fields[3] + ":" + fields[4]);
      }
    }
    return new DropPlan(file, lines.get(0).equals("drop"), sites, callers);
  }

  void note(String kind, String text) {
    String line = ProcessHandle.current().pid() + "\t" + kind + "\t" + text.replace('\n', ' ');
    try {
      Files.writeString(file.resolveSibling("notes"), line + "\n", StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void patch(String module, String className, byte[] bytes) throws IOException {
    Path target = file.resolveSibling("patch").resolve(module).resolve(className + ".class");
    Files.createDirectories(target.getParent());
    Files.write(target, bytes);
    note("patch", module);
  }
}
