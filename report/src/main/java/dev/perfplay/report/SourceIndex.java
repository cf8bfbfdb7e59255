package dev.perfplay.report;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipFile;

/** The source files below some folders and in some jars, by their name. */
final class SourceIndex {
  /** The file {@code name} in the folder or jar {@code root}. */
  record Entry(Path root, boolean inJar, String name) {}

  /** The working directory may be a home folder, or the root of a disk. */
  private static final int MOST_ENTRIES_PER_ROOT = 200_000;

  private static final Pattern SOURCE =
      Pattern.compile(
          "(?is).*\\.(java|kts?|scala|groovy|clj[cs]?|[ch](pp|xx|\\+\\+)?|cc|hh|inl|[it]pp|tcc|ic|rs|zig|d)");

  private final Map<String, List<Entry>> byName = new HashMap<>();

  SourceIndex(List<Path> roots) {
    for (Path root : roots) {
      if (Files.isDirectory(root)) {
        addFolder(root);
      } else if (SOURCE.matcher(root.toString()).matches()) {
        add(new Entry(root.resolveSibling(""), false, root.getFileName().toString()));
      } else {
        addJar(root);
      }
    }
  }

  /** The files of that name, in the order of the roots. */
  List<Entry> named(String fileName) {
    return byName.getOrDefault(fileName, List.of());
  }

  // Breadth first, so that the limit cuts off the deepest folders.
  private void addFolder(Path root) {
    Queue<Path> folders = new ArrayDeque<>(List.of(root));
    int seen = 0;
    while (!folders.isEmpty() && seen < MOST_ENTRIES_PER_ROOT) {
      for (Path path : children(folders.remove())) {
        seen++;
        String name = path.getFileName().toString();
        if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
          if (!name.startsWith(".") && !name.equals("node_modules")) {
            folders.add(path);
          }
        } else if (name.endsWith("-sources.jar")) {
          addJar(path);
        } else if (Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS)) {
          add(new Entry(root, false, root.relativize(path).toString()));
        }
      }
    }
  }

  private static List<Path> children(Path folder) {
    try (Stream<Path> children = Files.list(folder)) {
      return children.sorted().toList();
    } catch (IOException | UncheckedIOException e) {
      return List.of();
    }
  }

  private void addJar(Path path) {
    try (ZipFile jar = new ZipFile(path.toFile())) {
      jar.stream().forEach(file -> add(new Entry(path, true, file.getName())));
    } catch (IOException e) {
      // A damaged jar has no sources to show, and the report says which files it did not find.
    }
  }

  private void add(Entry entry) {
    String name = entry.name().substring(entry.name().lastIndexOf('/') + 1);
    if (SOURCE.matcher(name).matches()) {
      byName.computeIfAbsent(name, key -> new ArrayList<>()).add(entry);
    }
  }
}
