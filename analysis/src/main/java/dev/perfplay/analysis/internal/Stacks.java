package dev.perfplay.analysis.internal;

import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import java.util.List;

/** Stacks as the report shows them. */
final class Stacks {
  private Stacks() {}

  /** The sampled stack, or else what the site itself tells. Innermost first, and never empty. */
  static List<Site> of(Symbols symbols, int site, int stack) {
    if (!symbols.stack(stack).isEmpty()) {
      return symbols.stack(stack);
    }
    Site own = symbols.site(site);
    Site via = own.via();
    return via == null ? List.of(own) : List.of(own.withVia(null), via);
  }
}
