package dev.perfplay.pthread.internal.names;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Asks binutils, or elfutils, about DWARF and mangled names. */
final class Binutils {
  private static final Pattern PLACE = Pattern.compile("(.*?):(\\d+)(:\\d+)?( \\(.*\\))?");

  /** A function under its mangled name, and a place in it. */
  record Line(String function, String file, int number) {}

  private Binutils() {}

  /** The lines at each offset, innermost first; empty if neither tool is installed. */
  static Optional<Map<Long, List<Line>>> lines(Path binary, Collection<Long> offsets) {
    List<String> input = offsets.stream().map(offset -> "0x" + Long.toHexString(offset)).toList();
    return filter(input, "addr2line", "-afi", "-e", binary.toString())
        .or(() -> filter(input, "eu-addr2line", "-afi", "-e", binary.toString()))
        .map(Binutils::parse);
  }

  private static Map<Long, List<Line>> parse(List<String> output) {
    Map<Long, List<Line>> lines = new HashMap<>();
    List<Line> current = new ArrayList<>();
    int next = 0;
    while (next + 1 < output.size()) {
      String text = output.get(next++);
      if (text.startsWith("0x")) {
        current = new ArrayList<>();
        lines.put(Long.parseUnsignedLong(text.substring(2), 16), current);
        continue;
      }
      Matcher place = PLACE.matcher(output.get(next++));
      int number = place.matches() ? Integer.parseInt(place.group(2)) : 0;
      if (number > 0) {
        current.add(new Line(text.split(" inlined at ", 2)[0], place.group(1), number));
      }
    }
    return lines;
  }

  /** The readable form of each name. Without c++filt, that is the name itself. */
  static Map<String, String> demangle(Collection<String> names) {
    List<String> mangled = names.stream().filter(name -> name.startsWith("_Z")).distinct().toList();
    List<String> plain =
        mangled.isEmpty() ? mangled : filter(mangled, "c++filt", "--no-params").orElse(mangled);
    Map<String, String> result = new HashMap<>();
    for (int i = 0; i < mangled.size() && plain.size() == mangled.size(); i++) {
      result.put(mangled.get(i), plain.get(i));
    }
    return result;
  }

  private static Optional<List<String>> filter(List<String> input, String... command) {
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
    builder.environment().remove("DEBUGINFOD_URLS"); // A report must not wait for the network.
    try {
      Process process = builder.start();
      Thread feeder = new Thread(() -> feed(process, input), "perfplay-binutils");
      feeder.setDaemon(true);
      feeder.start();
      return Optional.of(
          new String(process.getInputStream().readAllBytes(), UTF_8).lines().toList());
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private static void feed(Process process, List<String> input) {
    try (Writer writer = process.outputWriter(UTF_8)) {
      writer.write(String.join("\n", input) + "\n");
    } catch (IOException e) {
      process.destroy(); // It has stopped reading, so it has said all that it will.
    }
  }
}
