package dev.perfplay.pthread.internal.names;

import dev.perfplay.pthread.internal.elf.ElfFile.Symbol;
import dev.perfplay.trace.Site;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The names of a process's addresses. Tools are slow to start, so all are looked up at once. */
public final class Names {
  private final NavigableMap<Long, Binary> binaries = new TreeMap<>();
  private final Map<Long, List<Binutils.Line>> lines = new HashMap<>();
  private final Map<String, String> demangled = new HashMap<>();
  private final Map<String, String> readable = new HashMap<>();
  private final Map<Long, List<Frame>> frames = new HashMap<>();
  private boolean lacksTools;

  public Names(List<Binary> loaded) {
    loaded.forEach(binary -> binaries.put(binary.range().start(), binary));
  }

  /**
   * Prepares the names that will be asked for.
   *
   * @param code addresses whose file and line are wanted
   * @param others addresses of variables, functions and GOT entries
   */
  public void lookUp(Collection<Long> code, Collection<Long> others) {
    Set<String> symbols = new HashSet<>();
    Map<Binary, List<Long>> byBinary = new HashMap<>();
    for (long address : code) {
      binaryAt(address)
          .ifPresent(
              binary -> byBinary.computeIfAbsent(binary, b -> new ArrayList<>()).add(address));
      mangledAt(address).ifPresent(symbols::add);
    }
    others.forEach(address -> mangledAt(address).ifPresent(symbols::add));
    byBinary.forEach(this::readLines);
    lines.values().forEach(chain -> chain.forEach(line -> symbols.add(line.function())));
    demangled.putAll(Binutils.demangle(symbols.stream().map(Conventions::withoutSuffix).toList()));
  }

  private void readLines(Binary binary, List<Long> addresses) {
    Optional<Map<Long, List<Binutils.Line>>> found = binary.lines(addresses);
    lacksTools |= found.isEmpty();
    for (long address : addresses) {
      lines.put(address, found.orElse(Map.of()).getOrDefault(binary.offsetOf(address), List.of()));
    }
  }

  /** Whether line numbers were left unread because binutils is not installed. */
  public boolean lacksTools() {
    return lacksTools;
  }

  public Optional<Binary> binaryAt(long address) {
    return Optional.ofNullable(binaries.floorEntry(address))
        .map(Map.Entry::getValue)
        .filter(binary -> binary.range().contains(address));
  }

  /** The variable or function at the address, or the function behind a GOT entry. */
  public Optional<String> symbolAt(long address) {
    return mangledAt(address).map(this::readable);
  }

  /** As {@link #symbolAt}, or else the binary and offset. */
  public String describe(long address) {
    return symbolAt(address)
        .or(() -> binaryAt(address).map(binary -> binary.describe(address)))
        .orElse("generated code");
  }

  /** Whether the address lies in the code of a binary other than the system's. */
  public boolean isProgramCode(long address) {
    return binaryAt(address).filter(b -> !b.isSystemLibrary() && b.isCode(address)).isPresent();
  }

  /** The innermost of the program's own functions at an instruction, if there is one. */
  public Site siteAt(long address) {
    List<Frame> chain = framesAt(address);
    return chain.stream().filter(Frame::isProgram).findFirst().orElse(chain.get(0)).site();
  }

  /** The functions at an instruction, innermost first. There is at least one. */
  List<Frame> framesAt(long address) {
    return frames.computeIfAbsent(address, this::findFrames);
  }

  private List<Frame> findFrames(long address) {
    Optional<Binary> binary = binaryAt(address);
    boolean system = binary.filter(Binary::isSystemLibrary).isPresent();
    List<Binutils.Line> chain = lines.getOrDefault(address, List.of());
    List<Frame> found = new ArrayList<>();
    for (Binutils.Line line : chain) {
      String function =
          line.function().equals("??") ? describe(address) : readable(line.function());
      boolean inlined = found.size() < chain.size() - 1;
      found.add(new Frame(address, function, line.file(), line.number(), inlined, system));
    }
    if (found.isEmpty()) {
      // The offset keeps two places in one function apart.
      String place =
          binary
              .filter(b -> symbolAt(address).isPresent())
              .map(b -> b.describe(address))
              .orElse("");
      found.add(new Frame(address, describe(address), place, 0, false, system));
    }
    return found;
  }

  private Optional<String> mangledAt(long address) {
    return binaryAt(address)
        .flatMap(
            binary ->
                binary.symbolAt(address).map(Symbol::name).or(() -> binary.importAt(address)));
  }

  private String readable(String symbol) {
    return readable.computeIfAbsent(
        Conventions.withoutSuffix(symbol),
        name -> Conventions.shortened(demangled.getOrDefault(name, name)));
  }
}
