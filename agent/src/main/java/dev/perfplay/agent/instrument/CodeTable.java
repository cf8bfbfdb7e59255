package dev.perfplay.agent.instrument;

import dev.perfplay.agent.probe.AccessProbes;
import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.agent.probe.access.Units;
import java.util.ArrayList;
import java.util.List;

/** The probed instructions of one class. */
final class CodeTable {
  private final Catalog catalog;
  private final Catalog.Unit description;
  private List<Code> codes = new ArrayList<>();
  private int unit = -1;

  CodeTable(Catalog catalog, Catalog.Unit description) {
    this.catalog = catalog;
    this.description = description;
  }

  Code add(Editor editor, int line) {
    if (unit < 0 || codes.size() == Units.MOST_CODES) {
      publish();
      unit = catalog.addUnit(description);
      codes = new ArrayList<>();
    }
    Code code =
        new Code(unit << Units.INDEX_BITS | codes.size(), editor.method.name, editor.id(), line);
    codes.add(code);
    return code;
  }

  void publish() {
    if (unit >= 0) {
      catalog.setCodes(unit, codes);
    }
  }

  /** Calls a probe whose other arguments are on the stack. */
  static Bytecode probe(Bytecode to, String name, String arguments, Code code) {
    return to.push(code.id >>> Units.INDEX_BITS)
        .push(code.id & (Units.MOST_CODES - 1))
        .call(AccessProbes.class, name, '(' + arguments + "II)V");
  }
}
