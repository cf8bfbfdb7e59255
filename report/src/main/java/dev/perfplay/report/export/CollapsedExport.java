package dev.perfplay.report.export;

import dev.perfplay.analysis.Report;
import dev.perfplay.report.internal.PlainText;
import dev.perfplay.report.internal.Sites;
import dev.perfplay.trace.Site;
import java.util.Map;
import java.util.TreeMap;

/** Collapsed stacks: {@code outer;inner;[needless wait] NANOS}, one line for each. */
final class CollapsedExport {
  private CollapsedExport() {}

  static String render(Report report) {
    Map<String, Long> stacks = new TreeMap<>();
    for (Charge charge : Charge.all(report)) {
      StringBuilder stack = new StringBuilder("[" + charge.need() + " wait]");
      for (Site frame : charge.holder()) {
        stack.insert(0, frame(frame) + ";");
      }
      stacks.merge(stack.toString(), charge.nanos(), Long::sum);
    }
    StringBuilder out = new StringBuilder();
    stacks.forEach((stack, nanos) -> out.append(stack).append(' ').append(nanos).append('\n'));
    return out.toString();
  }

  // The format has no escapes, and its readers paste names into scripts of their own.
  private static String frame(Site site) {
    return PlainText.of(Sites.fullMethod(site)).replace(";", "\\x3b").replace("</", "<\\x2f");
  }
}
