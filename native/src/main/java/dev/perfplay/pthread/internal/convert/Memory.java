package dev.perfplay.pthread.internal.convert;

import dev.perfplay.pthread.internal.elf.ElfFile.Range;
import dev.perfplay.pthread.internal.elf.ElfFile.Symbol;
import dev.perfplay.pthread.internal.names.Binary;
import dev.perfplay.pthread.internal.names.Names;
import dev.perfplay.pthread.internal.spool.Records;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The objects of the process as time goes on: which one an address is in, and what it is called.
 */
final class Memory {
  /** Beyond this offset an object is taken for an array, whose elements share a name. */
  private static final int NAMED_OFFSETS = 256;

  /** A heap block, a global, or some bytes of which nothing more is known. */
  static final class Block {
    final long id;
    final Range range;
    final boolean constant;
    final boolean global;

    /** The thread that allocated it in its open section and has not stored it anywhere, or 0. */
    int privateTo;

    private final @Nullable Label label;

    private Block(long id, Range range, @Nullable Label label, boolean global, boolean constant) {
      this.id = id;
      this.range = range;
      this.label = label;
      this.global = global;
      this.constant = constant;
    }
  }

  private record Label(String text, Long2IntMap namesByOffset) {}

  private record Callers(long first, long second) {}

  private final Survey survey;
  private final Names names;
  private final Symbols symbols;
  private final NavigableMap<Long, Block> heap = new TreeMap<>();
  private final Map<Long, Block> globals = new HashMap<>();
  private final Long2ObjectMap<Block> fixedByAddress = new Long2ObjectOpenHashMap<>();
  private final Map<Callers, Optional<Label>> heapLabels = new HashMap<>();
  private final Long2IntMap unlabelledNames = new Long2IntOpenHashMap();
  private final Block rest = new Block(1, new Range(0, Long.MAX_VALUE), null, false, false);
  private long lastId = rest.id;

  Memory(Survey survey, Symbols symbols) {
    this.survey = survey;
    this.names = survey.names;
    this.symbols = symbols;
  }

  /** A number that no object has. */
  long newId() {
    return ++lastId;
  }

  Block allocate(Records record) {
    Range range = new Range(record.subject(), record.subject() + record.word(2));
    // Blocks that were freed unseen.
    Block before = heapBlockAt(range.start());
    heap.subMap(before == null ? range.start() : before.range.start(), range.end()).clear();
    long second = names.isProgramCode(record.word(4) - 1) ? record.word(4) - 1 : 0;
    Label label =
        heapLabels
            .computeIfAbsent(new Callers(record.word(3) - 1, second), this::label)
            .orElse(null);
    Block block = new Block(newId(), range, label, false, false);
    heap.put(range.start(), block);
    return block;
  }

  void free(long address) {
    heap.remove(address);
  }

  @Nullable Block heapBlockAt(long address) {
    Map.Entry<Long, Block> entry = heap.floorEntry(address);
    return entry != null && entry.getValue().range.contains(address) ? entry.getValue() : null;
  }

  Block at(long address) {
    Block block = fixedByAddress.get(address);
    if (block == null) {
      block = heapBlockAt(address);
    }
    if (block == null) {
      Optional<Binary> binary = names.binaryAt(address);
      block = binary.isEmpty() ? rest : global(binary.get(), address);
      if (block.global) {
        fixedByAddress.put(address, block);
      }
    }
    return block;
  }

  /**
   * The name of the bytes at an address in the block, which are touched at a site. The callee is
   * what the lock's holder is calling, or 0.
   */
  int nameOf(Block block, long address, int site, int callee) {
    Label label = block.label;
    if (label == null) {
      return unlabelledNames.computeIfAbsent(address, (long key) -> nameByUse(key, site, callee));
    }
    long size = block.range.end() - block.range.start();
    long offset = address - block.range.start();
    boolean element = offset >= NAMED_OFFSETS || (block.global && size > NAMED_OFFSETS);
    return label.namesByOffset.computeIfAbsent(
        element ? -1 : offset,
        (long key) ->
            symbols.nameId(
                label.text + (element ? "[]" : block.global && key == 0 ? "" : "+" + key)));
  }

  private int nameByUse(long address, int site, int callee) {
    Site user = symbols.site(site);
    String what = survey.isOwnMemoryOfSomeThread(address) ? "a local variable" : "memory";
    return symbols.nameId(
        what
            + " used in "
            + (user.platform() && callee != 0 ? symbols.name(callee) : user.method()));
  }

  private Block global(Binary binary, long address) {
    Range range =
        binary.symbolAt(address).map(Symbol::range).orElse(new Range(address, address + 1));
    return globals.computeIfAbsent(
        range.start(),
        start -> {
          Label label = new Label(names.describe(address), new Long2IntOpenHashMap());
          return new Block(newId(), range, label, true, binary.isConstant(address));
        });
  }

  /** Empty for a block that a library allocated, such as the node of a container. */
  private Optional<Label> label(Callers callers) {
    Site site = names.siteAt(callers.first);
    if (site.method().startsWith("operator new") && callers.second != 0) {
      site = names.siteAt(callers.second);
    }
    String place = site.line() > 0 ? site.file() + ":" + site.line() : site.method();
    return site.platform()
        ? Optional.empty()
        : Optional.of(new Label("heap(" + place + ")", new Long2IntOpenHashMap()));
  }
}
