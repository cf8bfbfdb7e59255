package dev.perfplay.pthread.internal.names;

import dev.perfplay.pthread.internal.elf.ElfFile;
import dev.perfplay.pthread.internal.elf.ElfFile.Range;
import dev.perfplay.pthread.internal.elf.ElfFile.Symbol;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A program or library at its place in the recorded process. Its file is read on first use. */
public final class Binary {
  private final String path;
  private final long bias;
  private final Range range;
  private @Nullable Contents contents;

  private record Contents(
      Optional<ElfFile> elf,
      Optional<Path> linesFile,
      NavigableMap<Long, Symbol> symbols,
      Map<Long, String> imports,
      List<Range> constants) {}

  public Binary(String path, long bias, long low, long high) {
    this.path = path;
    this.bias = bias;
    this.range = new Range(low, high);
  }

  public String path() {
    return path;
  }

  public Range range() {
    return range;
  }

  public long offsetOf(long address) {
    return address - bias;
  }

  /** The form {@code binary+0xOFFSET}. */
  public String describe(long address) {
    return fileName() + "+0x" + Long.toHexString(offsetOf(address));
  }

  boolean isSystemLibrary() {
    return Conventions.isSystemLibrary(fileName());
  }

  /** Whether only the loader writes there. */
  public boolean isConstant(long address) {
    for (Range constant : contents().constants) {
      if (constant.contains(offsetOf(address))) {
        return true;
      }
    }
    return false;
  }

  boolean isCode(long address) {
    return contents().elf.map(elf -> elf.isCode(offsetOf(address))).orElse(false);
  }

  /** The symbol that covers the address, with its range in the process. */
  public Optional<Symbol> symbolAt(long address) {
    return Optional.ofNullable(contents().symbols.floorEntry(address))
        .map(Map.Entry::getValue)
        .filter(symbol -> symbol.range().contains(address));
  }

  /** The function that is called through this entry of the GOT. */
  Optional<String> importAt(long address) {
    return Optional.ofNullable(contents().imports.get(offsetOf(address)));
  }

  /** Empty if there are line numbers, but no tool to read them. */
  Optional<Map<Long, List<Binutils.Line>>> lines(Collection<Long> addresses) {
    // Nobody edits the system's libraries, and reading their lines takes longer than all the rest.
    Optional<Path> file = isSystemLibrary() ? Optional.empty() : contents().linesFile;
    return file.isEmpty()
        ? Optional.of(Map.of())
        : Binutils.lines(file.get(), addresses.stream().map(this::offsetOf).toList());
  }

  private String fileName() {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  private Contents contents() {
    if (contents == null) {
      contents = load();
    }
    return contents;
  }

  private Contents load() {
    Optional<Path> file = pathOf(path);
    Optional<ElfFile> elf = file.flatMap(ElfFile::open);
    Optional<Path> debugFile = elf.flatMap(found -> debugFile(found.buildId()));
    NavigableMap<Long, Symbol> symbols = new TreeMap<>();
    Stream.concat(debugFile.flatMap(ElfFile::open).stream(), elf.stream())
        .flatMap(source -> source.symbols().stream())
        .filter(symbol -> symbol.range().end() > symbol.range().start())
        .forEach(
            symbol -> {
              Range moved = new Range(symbol.range().start() + bias, symbol.range().end() + bias);
              symbols.merge(moved.start(), new Symbol(symbol.name(), moved), Binary::plainer);
            });
    boolean hasLines =
        elf.filter(found -> found.hasSection(".debug_line") || found.hasSection(".gnu_debuglink"))
            .isPresent();
    return new Contents(
        elf,
        debugFile.or(() -> hasLines ? file : Optional.empty()),
        symbols,
        elf.map(ElfFile::importsByEntry).orElse(Map.of()),
        elf.map(ElfFile::constantRanges).orElse(List.of()));
  }

  /** Of two names for one thing, such as {@code __libc_free} and {@code free}. */
  private static Symbol plainer(Symbol one, Symbol other) {
    return other.name().length() < one.name().length() ? other : one;
  }

  private static Optional<Path> debugFile(String buildId) {
    if (buildId.length() < 3) {
      return Optional.empty();
    }
    String name = "/.build-id/%s/%s.debug".formatted(buildId.substring(0, 2), buildId.substring(2));
    String folders = System.getenv().getOrDefault("PERFPLAY_DEBUG_PATH", "") + ":/usr/lib/debug";
    return Stream.of(folders.split(":", -1))
        .flatMap(folder -> pathOf(folder + name).stream())
        .filter(file -> file.toFile().isFile())
        .findFirst();
  }

  private static Optional<Path> pathOf(String text) {
    try {
      return Optional.of(Path.of(text));
    } catch (InvalidPathException e) {
      return Optional.empty(); // The locale cannot spell it.
    }
  }
}
