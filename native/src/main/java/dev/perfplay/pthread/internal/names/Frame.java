package dev.perfplay.pthread.internal.names;

import dev.perfplay.trace.Site;

/**
 * A function at an address. An address has several where functions were inlined.
 *
 * @param file the source's path; without line numbers, the binary and offset, or empty
 * @param inlined whether its caller has the same address
 */
record Frame(
    long address,
    String function,
    String file,
    int line,
    boolean inlined,
    boolean inSystemLibrary) {
  /** Whether this is a template or inline function of the system, compiled into the program. */
  boolean isHeader() {
    if (line > 0) {
      return file.startsWith("/usr/include/") || file.contains("/include/c++/");
    }
    return !inSystemLibrary && Conventions.isStandardLibrary(function);
  }

  boolean isProgram() {
    return !inSystemLibrary && !isHeader();
  }

  Site site() {
    String name = file.substring(file.lastIndexOf('/') + 1);
    return new Site(function, name, line, line, !isProgram(), null);
  }
}
