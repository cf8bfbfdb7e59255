package dev.perfplay.agent.record;

import dev.perfplay.agent.instrument.Catalog;
import dev.perfplay.agent.instrument.LockSite;
import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.agent.probe.access.Names;
import dev.perfplay.agent.probe.access.Units;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns the probes' numbers, and their stacks, into the trace's symbols. */
final class Places {
  /** A site and a stack, by their numbers in the trace. */
  record Place(int site, int stack) {}

  private static final int DEEPEST_STACK = 48;
  private static final int MOST_FILES = 10_000;

  private final Catalog catalog;
  private final Symbols symbols;
  private final Map<String, String> files = new HashMap<>();
  private int[] lockSites = {};
  private int[] names = {};
  private int[][] codeSites = {};
  private int[][] codeNames = {};

  Places(Catalog catalog, Symbols symbols) {
    this.catalog = catalog;
    this.symbols = symbols;
  }

  /** An acquire site, without a caller. */
  int lockSite(int id) {
    lockSites = covering(lockSites, id);
    if (lockSites[id] == 0) {
      LockSite site = catalog.site(id);
      lockSites[id] =
          symbols.siteId(
              new Site(
                  site.className() + '#' + site.method(),
                  site.file(),
                  site.line(),
                  site.endLine(),
                  site.platform(),
                  null));
    }
    return lockSites[id];
  }

  int codeSite(int id) {
    int unit = id >>> Units.INDEX_BITS;
    int index = id & (Units.MOST_CODES - 1);
    codeSites = covering(codeSites, unit, index);
    if (codeSites[unit][index] == 0 && id != 0) {
      Code code = Units.code(id);
      Catalog.Unit owner = catalog.unitOf(code);
      codeSites[unit][index] =
          symbols.siteId(
              new Site(
                  owner.className() + '#' + code.methodName,
                  owner.file(),
                  code.line,
                  code.line,
                  owner.platform(),
                  null));
    }
    return codeSites[unit][index];
  }

  /** What an instruction calls or stores into. */
  int codeName(int id) {
    int unit = id >>> Units.INDEX_BITS;
    int index = id & (Units.MOST_CODES - 1);
    codeNames = covering(codeNames, unit, index);
    if (codeNames[unit][index] == 0) {
      Code code = Units.code(id);
      char separator = code.descriptor.startsWith("(") ? '#' : '.';
      codeNames[unit][index] =
          symbols.nameId(
              code.name.isEmpty() ? "an array element" : code.owner + separator + code.name);
    }
    return codeNames[unit][index];
  }

  int name(int id) {
    names = covering(names, id);
    if (names[id] == 0) {
      names[id] = symbols.nameId(Names.name(id));
    }
    return names[id];
  }

  /** An acquire site with its stack, and its first caller outside the JDK if it is inside. */
  Place ofAcquire(int id, List<Site> frames) {
    Site site = symbols.site(lockSite(id));
    int top = 0;
    while (top < frames.size() - 1
        && frames.get(top).method().startsWith("java.util.concurrent.locks.")) {
      top++;
    }
    List<Site> stack = frames.subList(top, frames.size());
    return new Place(
        symbols.siteId(site.platform() ? site.withVia(firstOwn(stack)) : site),
        symbols.stackId(shortened(stack)));
  }

  /** Where a thread blocked: the program's own line, or else the JDK's. */
  Place ofWait(List<Site> frames) {
    Site own = firstOwn(frames);
    int entry = own == null ? 0 : Math.max(0, frames.indexOf(own) - 1);
    Site site = frames.isEmpty() ? Site.UNKNOWN : frames.get(entry);
    return new Place(
        symbols.siteId(site.platform() ? site.withVia(own) : site),
        symbols.stackId(shortened(frames)));
  }

  List<Site> frames(StackTraceElement[] stack) {
    List<Site> frames = new ArrayList<>();
    for (StackTraceElement frame : stack) {
      if (!frame.getClassName().startsWith("java.perfplay.")) {
        String file = fileOf(frame);
        int line = Math.max(0, frame.getLineNumber());
        String module = frame.getModuleName();
        boolean platform =
            module != null && (module.startsWith("java.") || module.startsWith("jdk."));
        frames.add(
            new Site(
                frame.getClassName() + '#' + frame.getMethodName(),
                file,
                line,
                line,
                platform,
                null));
      }
    }
    return frames;
  }

  /** The JVM can leave the file out of a frame whose class has been redefined. */
  private String fileOf(StackTraceElement frame) {
    String file = frame.getFileName();
    if (file == null) {
      return files.getOrDefault(frame.getClassName(), "");
    }
    if (files.size() < MOST_FILES) {
      files.putIfAbsent(frame.getClassName(), file);
    }
    return file;
  }

  private static @Nullable Site firstOwn(List<Site> frames) {
    for (Site frame : frames) {
      if (!frame.platform()) {
        return frame;
      }
    }
    return null;
  }

  private static List<Site> shortened(List<Site> frames) {
    return frames.subList(0, Math.min(frames.size(), DEEPEST_STACK));
  }

  private static int[] covering(int[] table, int index) {
    return index < table.length ? table : Arrays.copyOf(table, index * 2 + 16);
  }

  private static int[][] covering(int[][] table, int row, int index) {
    int[][] rows = row < table.length ? table : Arrays.copyOf(table, row * 2 + 16);
    rows[row] = covering(rows[row] == null ? new int[0] : rows[row], index);
    return rows;
  }
}
