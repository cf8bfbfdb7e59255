package dev.perfplay.pthread.internal.elf;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The parts of an x86-64 ELF file that naming needs. What lies beyond its end reads as zero. */
public final class ElfFile {
  private static final byte[] MAGIC = {0x7F, 'E', 'L', 'F'};
  private static final int CLASS_64 = 2;
  private static final int MACHINE_X86_64 = 62;
  private static final int PT_LOAD = 1;
  private static final int PT_INTERP = 3;
  private static final int PT_GNU_RELRO = 0x6474E552;
  private static final int PF_X = 1;
  private static final int PF_W = 2;
  private static final int SHT_SYMTAB = 2;
  private static final int SHT_RELA = 4;
  private static final int SHT_DYNSYM = 11;
  private static final int STT_OBJECT = 1;
  private static final int STT_FUNC = 2;
  private static final int ENTRY_BYTES = 24;

  /** A range of addresses as the file gives them. */
  public record Range(long start, long end) {
    public boolean contains(long address) {
      return address >= start && address < end;
    }
  }

  /** A function or variable, under its mangled name. */
  public record Symbol(String name, Range range) {}

  private record Segment(long type, long flags, long offset, Range range) {}

  private record Section(long name, long type, Range range, long offset, long size, int link) {}

  private final ByteBuffer bytes;
  private final List<Segment> segments = new ArrayList<>();
  private final List<Section> sections = new ArrayList<>();

  private ElfFile(ByteBuffer bytes) {
    this.bytes = bytes;
    for (int i = 0; i < read(56, 2); i++) {
      long at = read(32, 8) + i * read(54, 2);
      Range range = range(read(at + 16, 8), read(at + 40, 8));
      segments.add(new Segment(read(at, 4), read(at + 4, 4), read(at + 8, 8), range));
    }
    for (int i = 0; i < read(60, 2); i++) {
      long at = read(40, 8) + i * read(58, 2);
      long size = read(at + 32, 8);
      Range range = range(read(at + 16, 8), size);
      int link = (int) read(at + 40, 2);
      sections.add(new Section(read(at, 4), read(at + 4, 4), range, read(at + 24, 8), size, link));
    }
  }

  public static boolean isElf(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return Arrays.equals(in.readNBytes(MAGIC.length), MAGIC);
    }
  }

  /** Empty if the file is missing, unreadable or of another kind. */
  public static Optional<ElfFile> open(Path file) {
    if (!Files.isRegularFile(file)) {
      return Optional.empty();
    }
    try (FileChannel channel = FileChannel.open(file)) {
      long size = Math.min(channel.size(), Integer.MAX_VALUE);
      ByteBuffer bytes =
          channel.map(FileChannel.MapMode.READ_ONLY, 0, size).order(ByteOrder.LITTLE_ENDIAN);
      boolean fits =
          size >= 64
              && isElf(file)
              && bytes.get(4) == CLASS_64
              && bytes.getShort(18) == MACHINE_X86_64;
      return fits ? Optional.of(new ElfFile(bytes)) : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /** The path of the dynamic loader; empty for a static program. */
  public String interpreter() {
    return segments.stream()
        .filter(segment -> segment.type == PT_INTERP)
        .map(segment -> text(segment.offset))
        .findFirst()
        .orElse("");
  }

  /** In hexadecimal, or empty. */
  public String buildId() {
    StringBuilder id = new StringBuilder();
    section(".note.gnu.build-id")
        .ifPresent(
            note -> {
              for (int i = 0; i < Math.min(read(note.offset + 4, 4), 64); i++) {
                id.append(HexFormat.of().toHexDigits((byte) read(note.offset + 16 + i, 1)));
              }
            });
    return id.toString();
  }

  public boolean hasSection(String name) {
    return section(name).isPresent();
  }

  /** Memory that only the loader writes to: code, constants and the GOT. */
  public List<Range> constantRanges() {
    List<Range> ranges = new ArrayList<>();
    for (Segment segment : segments) {
      if (segment.type == PT_GNU_RELRO
          || (segment.type == PT_LOAD && (segment.flags & PF_W) == 0)) {
        ranges.add(segment.range);
      }
    }
    section(".got").ifPresent(table -> ranges.add(table.range));
    section(".got.plt").ifPresent(table -> ranges.add(table.range));
    return ranges;
  }

  public boolean isCode(long address) {
    return segments.stream().anyMatch(s -> (s.flags & PF_X) != 0 && s.range.contains(address));
  }

  /** The functions and variables that the file defines, the exported ones last. */
  public List<Symbol> symbols() {
    List<Symbol> symbols = new ArrayList<>();
    for (int type : new int[] {SHT_SYMTAB, SHT_DYNSYM}) {
      for (Section table : sectionsOfType(type)) {
        for (long at = table.offset; at < end(table); at += ENTRY_BYTES) {
          long kind = read(at + 4, 1) & 0xF;
          if ((kind == STT_OBJECT || kind == STT_FUNC) && read(at + 6, 2) != 0) {
            symbols.add(
                new Symbol(symbolName(table, at), range(read(at + 8, 8), read(at + 16, 8))));
          }
        }
      }
    }
    return symbols;
  }

  /** The names of what other files provide, by the address of their entry in the GOT. */
  public Map<Long, String> importsByEntry() {
    Map<Long, String> imports = new HashMap<>();
    for (Section table : sectionsOfType(SHT_RELA)) {
      for (long at = table.offset; at < end(table); at += ENTRY_BYTES) {
        long index = read(at + 12, 4);
        if (index != 0 && table.link < sections.size()) {
          Section symbols = sections.get(table.link);
          imports.put(read(at, 8), symbolName(symbols, symbols.offset + index * ENTRY_BYTES));
        }
      }
    }
    return imports;
  }

  public boolean imports(String name) {
    return importsByEntry().containsValue(name);
  }

  private List<Section> sectionsOfType(int type) {
    return sections.stream().filter(section -> section.type == type && section.offset > 0).toList();
  }

  private Optional<Section> section(String name) {
    int names = (int) read(62, 2);
    return sections.stream()
        .filter(section -> textIn(names, section.name).equals(name))
        .findFirst();
  }

  private long end(Section section) {
    return Math.min(section.offset + section.size, bytes.limit());
  }

  private String symbolName(Section table, long entry) {
    return textIn(table.link, read(entry, 4));
  }

  private String textIn(int section, long offset) {
    return section < sections.size() ? text(sections.get(section).offset + offset) : "";
  }

  private String text(long offset) {
    int length = 0;
    while (read(offset + length, 1) != 0) {
      length++;
    }
    byte[] text = new byte[length];
    bytes.get(length == 0 ? 0 : (int) offset, text);
    return new String(text, UTF_8);
  }

  private long read(long offset, int size) {
    if (offset < 0 || offset > bytes.limit() - size) {
      return 0;
    }
    int at = (int) offset;
    return switch (size) {
      case 1 -> Byte.toUnsignedLong(bytes.get(at));
      case 2 -> Short.toUnsignedLong(bytes.getShort(at));
      case 4 -> Integer.toUnsignedLong(bytes.getInt(at));
      default -> bytes.getLong(at);
    };
  }

  private static Range range(long start, long size) {
    return new Range(start, start + size);
  }
}
