package dev.perfplay.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.perfplay.trace.Site;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SourcesTest {
  private static final Site GET = Site.of("shop.Cache$Shard#get", "Cache.java", 2);
  private static final String CACHE = "package shop;\nclass Cache {}\n";

  @TempDir Path folder;

  @Test
  void takesTheFileOfTheRightPackage() throws IOException {
    write("work/a/other/Cache.java", "package other;\nclass Cache {}\n");
    assertThat(find(GET)).isEmpty();
    write("work/core/src/main/java/shop/Cache.java", CACHE);
    write("work/core/target/shop/Cache.java", CACHE);
    assertThat(find(GET)).contains("core/src/main/java/shop/Cache.java");
  }

  @Test
  void aFileTooShortForTheLineIsAnotherVersion() throws IOException {
    write("work/Cache.java", CACHE);
    assertThat(find(GET)).contains("Cache.java");
    assertThat(find(Site.of(GET.method(), GET.file(), 90))).isEmpty();
  }

  @Test
  void looksInsideASourcesJar() throws IOException {
    try (ZipOutputStream jar =
        new ZipOutputStream(Files.newOutputStream(write("work/lib/shop-sources.jar", "")))) {
      jar.putNextEntry(new ZipEntry("shop/Cache.java"));
      jar.write(CACHE.getBytes(StandardCharsets.UTF_8));
    }
    assertThat(find(GET)).contains("shop/Cache.java");
  }

  @Test
  void aNativeFileIsFoundByTheEndOfItsPath() throws IOException {
    write("work/db/queue.c", "int a;\n");
    write("work/net/queue.c", "int b;\n");
    assertThat(find(Site.of("push", "/build/src/net/queue.c", 1))).contains("net/queue.c");
  }

  @Test
  void readsNothingOutsideItsRoots() throws IOException {
    Path secret = write("secret.c", "int key;\n");
    Files.createSymbolicLink(write("work/main.c", "").resolveSibling("link.c"), secret);
    for (String file : List.of(secret.toString(), "../secret.c", "link.c")) {
      assertThat(find(Site.of("f", file, 1))).isEmpty();
    }
  }

  @Test
  void aMissingRootIsAnError() {
    assertThatIOException()
        .isThrownBy(() -> Sources.of(List.of(folder.resolve("absent"))))
        .withMessageContaining("absent");
  }

  private Optional<String> find(Site site) {
    Path work = folder.resolve("work");
    return new Sources(List.of(work), work).find(site).map(Sources.SourceFile::path);
  }

  private Path write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }
}
