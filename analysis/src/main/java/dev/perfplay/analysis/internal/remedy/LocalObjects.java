package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.internal.evidence.FieldUse;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Takes out the JDK's short-lived objects, such as iterators. While the recorder catches up, one
 * can be made by code without probes, and then looks shared.
 */
final class LocalObjects {
  private LocalObjects() {}

  /**
   * Such a use is by a method that ran in whole sections, where nothing of its class was shared.
   */
  static List<FieldUse> without(Collection<FieldUse> uses, Symbols symbols) {
    Set<String> methodsSeenWhole = new HashSet<>();
    Set<String> sharedClasses = new HashSet<>();
    for (FieldUse use : uses) {
      if (use.inWholeSection) {
        methodsSeenWhole.add(symbols.site(use.instruction).method());
      }
      if (use.inWholeSection || (use.facts(false) & FieldUse.OVERLAPS) != 0) {
        sharedClasses.add(classOf(symbols.name(use.name)));
      }
    }
    return uses.stream()
        .filter(
            use -> {
              Site instruction = symbols.site(use.instruction);
              String owner = classOf(symbols.name(use.name));
              return !instruction.platform()
                  || !instruction.method().startsWith(owner + "#")
                  || !methodsSeenWhole.contains(instruction.method())
                  || sharedClasses.contains(owner);
            })
        .toList();
  }

  private static String classOf(String field) {
    return field.substring(0, Math.max(0, field.lastIndexOf('.')));
  }
}
