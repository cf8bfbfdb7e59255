package dev.perfplay.bench;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** Builds the workloads that are kept as sources, since their jars are no part of our build. */
public final class Builds {
  private Builds() {}

  /** Compiles the sources if need be, and gives their class path. None has a package. */
  public static String classPath(Path classes, List<Path> jars, Path... sources)
      throws IOException {
    String libraries =
        jars.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
    String main = sources[0].getFileName().toString().replace(".java", ".class");
    if (isStale(classes.resolve(main), sources)) {
      List<String> arguments = new ArrayList<>(List.of("-g", "-nowarn", "--release", "17"));
      arguments.addAll(List.of("-cp", libraries, "-d", classes.toString()));
      Stream.of(sources).map(Path::toString).forEach(arguments::add);
      String[] all = arguments.toArray(String[]::new);
      if (ToolProvider.getSystemJavaCompiler().run(null, null, null, all) != 0) {
        throw new IOException("cannot compile " + sources[0]);
      }
    }
    return classes + File.pathSeparator + libraries;
  }

  /** Whether the product is missing, or older than one of these files or anything in them. */
  public static boolean isStale(Path product, Path... sources) throws IOException {
    long built = product.toFile().lastModified();
    for (Path source : sources) {
      try (Stream<Path> files = Files.walk(source)) {
        if (files.anyMatch(file -> file.toFile().lastModified() > built)) {
          return true;
        }
      }
    }
    return false;
  }
}
