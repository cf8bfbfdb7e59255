package dev.perfplay.agent.instrument;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which classes may have probes. Names here are internal ones, with slashes.
 *
 * @param include packages or classes; if there are any, the program's other classes are left out
 * @param startAt {@code package.Class#method}, or empty
 */
public record Scope(List<String> include, List<String> exclude, String startAt) {
  /** The runtime's own machinery, whose locks no user can fix and in which a probe is unsafe. */
  private static final List<String> NO_LOCK_PROBES =
      List.of(
          "java/lang/Thread",
          "java/lang/VirtualThread",
          "java/lang/Object",
          "java/lang/Throwable",
          "java/lang/Shutdown",
          "java/lang/ApplicationShutdownHooks",
          "java/lang/Class$",
          "java/lang/invoke/",
          "java/lang/ref/Reference$",
          "java/lang/ref/Finalizer",
          "java/util/concurrent/locks/",
          "jdk/internal/misc/",
          "jdk/internal/vm/",
          "jdk/internal/ref/",
          "sun/instrument/",
          "jdk/jfr/");

  private static final List<String> NO_ACCESS_PROBES =
      List.of(
          "java/lang/Thread$",
          "java/lang/ThreadLocal$ThreadLocalMap",
          "java/lang/VirtualThread",
          "java/lang/Shutdown",
          "java/lang/invoke/",
          "java/lang/ref/Reference$",
          "java/lang/ref/Finalizer",
          "jdk/internal/org/objectweb/",
          "jdk/internal/classfile/",
          "jdk/internal/vm/",
          "jdk/internal/reflect/",
          "sun/instrument/",
          "sun/invoke/",
          "jdk/jfr/");

  private static final ClassLoader PLATFORM_LOADER = ClassLoader.getPlatformClassLoader();

  public static boolean isPlatform(@Nullable ClassLoader loader) {
    return loader == null || loader == PLATFORM_LOADER;
  }

  static boolean isOurs(String name) {
    return name.startsWith("dev/perfplay/agent/") || name.startsWith("java/perfplay/");
  }

  static boolean takesLockProbes(String name) {
    return !startsWithAny(name, NO_LOCK_PROBES);
  }

  static boolean takesAccessProbes(String name) {
    return !startsWithAny(name, NO_ACCESS_PROBES);
  }

  boolean excludes(String name, boolean platform) {
    return within(name, exclude) || (!platform && !include.isEmpty() && !within(name, include));
  }

  String startMethodIn(String name) {
    int hash = startAt.indexOf('#');
    return hash > 0 && startAt.substring(0, hash).replace('.', '/').equals(name)
        ? startAt.substring(hash + 1)
        : "";
  }

  private static boolean within(String name, List<String> packages) {
    for (String each : packages) {
      String prefix = each.replace('.', '/');
      if (name.startsWith(prefix)
          && (name.length() == prefix.length()
              || "/$".indexOf(name.charAt(prefix.length())) >= 0)) {
        return true;
      }
    }
    return false;
  }

  private static boolean startsWithAny(String name, List<String> prefixes) {
    for (String prefix : prefixes) {
      if (name.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }
}
