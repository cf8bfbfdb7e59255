package dev.perfplay.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a shell, in a folder whose name has the signs that break careless quoting. */
abstract class WithShell {
  Path folder;
  Shell shell;

  @BeforeEach
  void openShell(@TempDir Path temporary) throws IOException {
    folder = Files.createDirectory(temporary.resolve("it's a,b"));
    shell = new Shell(folder);
  }

  @AfterEach
  void closeShell() {
    shell.close();
  }
}
