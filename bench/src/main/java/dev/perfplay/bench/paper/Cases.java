package dev.perfplay.bench.paper;

import static dev.perfplay.bench.paper.Example.signedPercent;

import dev.perfplay.analysis.Estimate;
import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.Report;
import dev.perfplay.bench.MarkdownTable;
import dev.perfplay.bench.Rounds;
import java.io.IOException;
import java.util.List;
import java.util.Locale;

/** The gain predicted from one default recording of each case, and the gain of its real fix. */
final class Cases {
  record Case(String example, String inThePaper) {}

  static final List<Case> STUDIES =
      List.of(
          new Case("E12ConditionalNullLock", "null-lock"),
          new Case("E13MysqlFlush", "no conflict"),
          new Case("E14OpenLdapSpinWait", "read-read; wastes CPU"),
          new Case("E15Pbzip2NestedRead", "read-read; delays the joins"));

  static final List<Case> APPENDIX =
      List.of(
          new Case("E16WakeUpNullLock", "case 1: null-lock"),
          new Case("E17TransactionList", "case 2: read-read"),
          new Case("E18SlotFields", "case 3: disjoint fields"),
          new Case("E19SessionData", "case 4: unrelated state"),
          new Case("E20QuerySetters", "case 5: use atomics"),
          new Case("E21CoarseTransaction", "case 6: partition"),
          new Case("E22QueryCacheSearch", "case 7: serial search"),
          new Case("E23SpaceLookups", "case 8: 4× or more"),
          new Case("E24StretchedTimeout", "case 9: longer timeout"),
          new Case("E25UpdateAndSelect", "case 10: disjoint fields"));

  private static final int ROUNDS = 3;

  private Cases() {}

  static String measure(List<Case> cases) throws IOException {
    var table =
        new MarkdownTable(
            "example", "in the paper", "our finding", "predicted", "measured", "error");
    for (Case one : cases) {
      Example original = Example.of(one.example);
      Example fixed = Example.of(one.example, "fixed");
      Report report = Example.analyze(original.record());
      Estimate predicted = report.prediction();
      double measured =
          Rounds.alternate(ROUNDS, List.of(original::seconds, fixed::seconds)).ratio(0, 1);
      table.row(
          one.example,
          one.inThePaper,
          report.findings().stream().findFirst().map(Cases::describe).orElse("none"),
          String.format(
              Locale.ROOT,
              "%.2f (%.2f–%.2f)",
              predicted.value(),
              predicted.low(),
              predicted.high()),
          measured,
          signedPercent(predicted.value() / measured - 1));
    }
    return table.toString();
  }

  private static String describe(Finding finding) {
    return finding.kind().label() + ", `" + finding.remedy().label() + "`";
  }
}
