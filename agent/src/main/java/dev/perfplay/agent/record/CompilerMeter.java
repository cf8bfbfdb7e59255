package dev.perfplay.agent.record;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The CPU time of the JIT's threads, which only Linux tells. Elsewhere it reads as none. */
final class CompilerMeter {
  private static final String TASKS = "/proc/self/task/";
  private static final long SEARCH_NANOS = 1_000_000_000;

  private final Map<String, Long> compilers = new HashMap<>();
  private final byte[] buffer = new byte[128];
  private Set<String> examined = Set.of();
  private long searchedAt;
  private long total;

  long nanos(long now) {
    if (examined.isEmpty() || now - searchedAt > SEARCH_NANOS) {
      search();
      searchedAt = now;
    }
    compilers
        .entrySet()
        .removeIf(
            compiler -> {
              long used = used(compiler.getKey());
              total += Math.max(0, used - compiler.setValue(used));
              return used < 0;
            });
    return total;
  }

  /** The JVM adds compiler threads as it needs them. */
  private void search() {
    String[] tasks = new File(TASKS).list();
    Set<String> present = new HashSet<>(tasks == null ? List.of("") : List.of(tasks));
    for (String task : present) {
      if (!examined.contains(task) && read(task, "comm").contains("Compiler")) {
        compilers.put(task, used(task));
      }
    }
    examined = present;
  }

  private long used(String task) {
    String text = read(task, "schedstat");
    return text.indexOf(' ') > 0 ? Long.parseLong(text.substring(0, text.indexOf(' '))) : -1;
  }

  private String read(String task, String file) {
    try (FileInputStream in = new FileInputStream(TASKS + task + '/' + file)) {
      return new String(buffer, 0, Math.max(0, in.read(buffer)), StandardCharsets.ISO_8859_1);
    } catch (IOException gone) {
      return "";
    }
  }
}
