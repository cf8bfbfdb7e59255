package dev.perfplay.bench.services;

import dev.perfplay.bench.Workspace;
import java.io.IOException;
import java.nio.file.Path;

/** Where this benchmark's workloads are written, and where they are built and run. */
final class Folders {
  private Folders() {}

  static Path sources() {
    return Workspace.root().resolve("bench/services");
  }

  static Path work(String name) throws IOException {
    return Workspace.folder("services/" + name);
  }
}
