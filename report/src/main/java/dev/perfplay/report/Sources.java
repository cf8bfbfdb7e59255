package dev.perfplay.report;

import dev.perfplay.report.internal.Sites;
import dev.perfplay.trace.Site;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * Finds the source file of a site in folders and sources jars. It reads nothing outside them,
 * whatever path a trace names.
 */
public final class Sources {
  /**
   * A source file that was found.
   *
   * @param path relative to the working directory where it lies below that, and otherwise to its
   *     folder or jar
   */
  public record SourceFile(String path, List<String> lines) {}

  private static final int LARGEST_FILE = 8 << 20;
  private static final Pattern BUILD_OUTPUT = Pattern.compile("(^|/)(target|build|out)/");
  private static final Pattern PACKAGE = Pattern.compile("^\\s*package\\s+([\\w.$]+)");

  private final List<Path> roots;
  private final Path workingDirectory;
  private final Map<String, Optional<SourceFile>> found = new HashMap<>();
  private @Nullable SourceIndex index;

  Sources(List<Path> roots, Path workingDirectory) {
    this.roots = roots;
    this.workingDirectory = workingDirectory;
  }

  /** Searches these folders and jars, and then the working directory. */
  public static Sources of(List<Path> roots) throws IOException {
    Path workingDirectory = Path.of("").toRealPath();
    List<Path> all = new ArrayList<>();
    for (Path root : roots) {
      if (!Files.exists(root)) {
        throw new NoSuchFileException(root.toString(), null, "no such folder or jar of sources");
      }
      all.add(root.toRealPath());
    }
    all.add(workingDirectory);
    return new Sources(all, workingDirectory);
  }

  /** Finds nothing. */
  public static Sources none() {
    return new Sources(List.of(), Path.of(""));
  }

  /** The file of the site, unless it is too short to hold the site's line. */
  public Optional<SourceFile> find(Site site) {
    if (site.file().isEmpty()) {
      return Optional.empty();
    }
    return found
        .computeIfAbsent(Sites.packageFolder(site) + site.file(), path -> search(site, path))
        .filter(file -> site.line() <= file.lines().size());
  }

  private Optional<SourceFile> search(Site site, String wanted) {
    if (index == null) {
      index = new SourceIndex(roots);
    }
    List<SourceIndex.Entry> candidates =
        new ArrayList<>(index.named(wanted.substring(wanted.lastIndexOf('/') + 1)));
    candidates.sort(
        Comparator.comparingInt((SourceIndex.Entry entry) -> -sharedTail(entry.name(), wanted))
            .thenComparing(entry -> BUILD_OUTPUT.matcher(entry.name()).find()));
    boolean jvm = site.method().contains("#");
    for (SourceIndex.Entry entry : candidates) {
      List<String> lines = read(entry);
      // Lines of a file that only shares its name would mislead.
      if (!lines.isEmpty() && (!jvm || packageFolder(lines).equals(Sites.packageFolder(site)))) {
        return Optional.of(new SourceFile(shownPath(entry), lines));
      }
    }
    return Optional.empty();
  }

  private String shownPath(SourceIndex.Entry entry) {
    return !entry.inJar() && entry.root().startsWith(workingDirectory)
        ? workingDirectory.relativize(entry.root().resolve(entry.name())).toString()
        : entry.name();
  }

  private static int sharedTail(String a, String b) {
    int shared = 0;
    while (shared < Math.min(a.length(), b.length())
        && a.charAt(a.length() - 1 - shared) == b.charAt(b.length() - 1 - shared)) {
      shared++;
    }
    return shared;
  }

  private static String packageFolder(List<String> lines) {
    return lines.stream()
        .map(PACKAGE::matcher)
        .filter(Matcher::find)
        .map(match -> match.group(1).replace('.', '/') + "/")
        .findFirst()
        .orElse("");
  }

  private static List<String> read(SourceIndex.Entry entry) {
    try {
      if (!entry.inJar()) {
        return lines(Files.newInputStream(entry.root().resolve(entry.name())));
      }
      try (ZipFile jar = new ZipFile(entry.root().toFile())) {
        ZipEntry file = jar.getEntry(entry.name());
        return file == null ? List.of() : lines(jar.getInputStream(file));
      }
    } catch (IOException e) {
      return List.of(); // The report is whole without the source.
    }
  }

  private static List<String> lines(InputStream file) throws IOException {
    try (file) {
      return new String(file.readNBytes(LARGEST_FILE), StandardCharsets.UTF_8).lines().toList();
    }
  }
}
