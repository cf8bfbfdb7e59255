package dev.perfplay.cli;

import static dev.perfplay.report.internal.Units.count;
import static dev.perfplay.report.internal.Units.time;

import dev.perfplay.analysis.race.Race;
import dev.perfplay.analysis.race.RaceReport;
import dev.perfplay.report.Terminal;
import dev.perfplay.report.internal.Json;
import dev.perfplay.report.internal.Sites;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** What {@code races} prints. */
record RacesOutput(RaceReport report, Symbols symbols) {
  private static final int MOST_SHOWN = 50;

  record Document(int schema, long accesses, List<Entry> races, List<String> unchecked) {}

  record Entry(
      String location, Race.Access first, Race.Access second, long count, List<Site> orderedBy) {}

  Document json() {
    return new Document(1, report.accesses(), entries(), report.unchecked());
  }

  String text() {
    List<String> lines = new ArrayList<>(List.of(headline()));
    List<Entry> races = entries();
    for (Entry race : races.subList(0, Math.min(MOST_SHOWN, races.size()))) {
      lines.add("");
      lines.add(race.location + (race.count > 1 ? ", " + count(race.count, "time") : ""));
      lines.add(describe(race.first));
      lines.add(describe(race.second));
      race.orderedBy.forEach(site -> lines.add("  ordered by the lock at " + Sites.describe(site)));
    }
    if (races.size() > MOST_SHOWN) {
      lines.addAll(List.of("", "--json lists the other " + (races.size() - MOST_SHOWN) + "."));
    }
    if (!report.unchecked().isEmpty()) {
      lines.addAll(List.of("", "Not checked:"));
      report.unchecked().forEach(gap -> lines.add("  " + gap));
    }
    return lines.stream().map(Terminal::safe).collect(Collectors.joining("\n", "", "\n"));
  }

  private String headline() {
    String accesses = count(report.accesses()) + (report.accesses() == 1 ? " access" : " accesses");
    if (!report.races().isEmpty()) {
      return "Dropping the needless lock order would expose %s (%s checked)."
          .formatted(count(report.races().size(), "race"), accesses);
    }
    return report.unchecked().isEmpty()
        ? "No race: this run means the same without its needless lock order (%s checked)."
            .formatted(accesses)
        : "No race among the %s that could be checked.".formatted(accesses);
  }

  private static String describe(Race.Access access) {
    String place = access.site().equals(Site.UNKNOWN) ? "" : " in " + Sites.describe(access.site());
    return "  %-6s by %s at %s%s"
        .formatted(Json.label(access.type()), access.thread(), time(access.nanos()), place);
  }

  private List<Entry> entries() {
    return report.races().stream()
        .map(
            race ->
                new Entry(
                    race.location(),
                    race.first(),
                    race.second(),
                    race.count(),
                    race.orderedBy().stream().map(symbols::site).toList()))
        .toList();
  }
}
