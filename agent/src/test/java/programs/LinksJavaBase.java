package programs;

import java.net.URI;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Links, and so verifies, every class of {@code java.base}. */
public final class LinksJavaBase {
  public static void main(String[] args) throws Exception {
    Path root = FileSystems.getFileSystem(URI.create("jrt:/")).getPath("/modules/java.base");
    List<String> files;
    try (Stream<Path> all = Files.walk(root)) {
      files =
          all.map(path -> root.relativize(path).toString())
              .filter(name -> name.endsWith(".class") && name.contains("/"))
              .toList();
    }
    int linked = 0;
    for (String file : files) {
      try {
        // Asking for a class's members links it, without running its initialiser.
        var unused =
            Class.forName(file.replace(".class", "").replace('/', '.'), false, null)
                .getDeclaredFields();
        linked++;
      } catch (LinkageError e) {
        System.out.println(file + ": " + e);
      }
    }
    System.out.println("unlinked=" + (files.size() - linked) + " linked=" + linked);
  }
}
