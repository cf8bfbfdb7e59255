package dev.perfplay.trace.internal.binary;

import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.internal.Limits;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Writes each symbol once. Sites and stacks refer to frames, which are numbered from 1. */
public final class SymbolWriter {
  private static final int BLOCK_BYTES = 1 << 20;

  private final Symbols symbols;
  private final BlockWriter blocks;
  private final ByteSink out = new ByteSink();
  private final Map<Site, Integer> frames = new HashMap<>();
  private int names = 1;
  private int sites = 1;
  private int stacks = 1;

  public SymbolWriter(Symbols symbols, BlockWriter blocks) {
    this.symbols = symbols;
    this.blocks = blocks;
  }

  /** Writes the symbols that were added since the last call. */
  public void writeNew() throws IOException {
    for (; names < symbols.nameCount(); names++) {
      begin(Layout.NAME_ENTRY);
      out.putText(symbols.name(names));
    }
    for (; sites < symbols.siteCount(); sites++) {
      int frame = frame(symbols.site(sites));
      begin(Layout.SITE_ENTRY);
      out.putVarint(frame);
    }
    for (; stacks < symbols.stackCount(); stacks++) {
      writeStack(symbols.stack(stacks));
    }
    if (out.size > 0) {
      blocks.write(BlockType.SYMBOLS, out);
    }
  }

  private void writeStack(List<Site> stack) throws IOException {
    int[] numbers = new int[Math.min(stack.size(), Limits.STACK_FRAMES)];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = frame(stack.get(i));
    }
    begin(Layout.STACK_ENTRY);
    out.putVarint(numbers.length);
    for (int number : numbers) {
      out.putVarint(number);
    }
  }

  private int frame(Site site) throws IOException {
    Integer known = frames.get(site);
    if (known != null) {
      return known;
    }
    int via = site.via() == null ? 0 : frame(site.via());
    begin(Layout.FRAME_ENTRY);
    out.putText(site.method());
    out.putText(site.file());
    out.putSigned(site.line());
    out.putSigned(site.endLine());
    out.putVarint(site.platform() ? 1 : 0);
    out.putVarint(via);
    frames.put(site, frames.size() + 1);
    return frames.size();
  }

  private void begin(int entry) throws IOException {
    if (out.size >= BLOCK_BYTES) {
      blocks.write(BlockType.SYMBOLS, out);
    }
    out.putVarint(entry);
  }
}
