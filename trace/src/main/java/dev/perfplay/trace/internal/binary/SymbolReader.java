package dev.perfplay.trace.internal.binary;

import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.internal.BadTrace;
import dev.perfplay.trace.internal.Limits;
import java.util.ArrayList;
import java.util.List;

/** Reads what {@link SymbolWriter} wrote, and counts the symbols that events may refer to. */
final class SymbolReader {
  private final Symbols symbols;
  private final List<Site> frames = new ArrayList<>(List.of(Site.UNKNOWN));
  int names = 1;
  int sites = 1;
  int stacks = 1;

  SymbolReader(Symbols symbols) {
    this.symbols = symbols;
  }

  void read(ByteSource in) throws BadTrace {
    while (in.remaining() > 0) {
      switch (in.below(Layout.STACK_ENTRY + 1, "the kind of a symbol")) {
        case Layout.NAME_ENTRY -> names = after(names, symbols.nameId(in.text()));
        case Layout.FRAME_ENTRY -> frames.add(readFrame(in));
        case Layout.SITE_ENTRY -> sites = after(sites, symbols.siteId(frame(in)));
        default -> stacks = after(stacks, symbols.stackId(readStack(in)));
      }
    }
  }

  private static int after(int expected, int id) throws BadTrace {
    if (id != expected) {
      throw new BadTrace("a symbol is defined twice");
    }
    return id + 1;
  }

  private Site readFrame(ByteSource in) throws BadTrace {
    String method = in.text();
    String file = in.text();
    int line = (int) in.signed();
    int endLine = (int) in.signed();
    boolean platform = in.varint() != 0;
    int via = in.below(frames.size(), "a caller");
    Site site = new Site(method, file, line, endLine, platform, via == 0 ? null : frames.get(via));
    int depth = 0;
    for (Site caller = site.via(); caller != null; caller = caller.via()) {
      if (++depth > Limits.VIA_DEPTH) {
        throw new BadTrace("a site's callers nest deeper than " + Limits.VIA_DEPTH);
      }
    }
    return site;
  }

  private List<Site> readStack(ByteSource in) throws BadTrace {
    int depth = in.below(Limits.STACK_FRAMES + 1, "a stack's depth");
    List<Site> stack = new ArrayList<>();
    while (stack.size() < depth) {
      stack.add(frame(in));
    }
    return stack;
  }

  private Site frame(ByteSource in) throws BadTrace {
    return frames.get(in.below(frames.size(), "a frame"));
  }
}
