package dev.perfplay.analysis.race;

import dev.perfplay.analysis.SectionWalk;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.TraceInfo;
import java.io.IOException;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * A race is two accesses of one location by different threads, at least one a write, under no
 * common lock, that the recorded run orders and the ULCP-free trace does not.
 */
public final class Races {
  private Races() {}

  /** The races of the ULCP-free trace. */
  public static RaceReport find(Trace trace) throws IOException {
    return find(trace, site -> false);
  }

  /**
   * As {@link #find(Trace)}, where the sections at some acquire sites lose the order of their true
   * conflicts too, as they do under a remedy that takes the conflict away.
   */
  public static RaceReport find(Trace trace, IntPredicate droppedSites) throws IOException {
    SectionWalk walk = SectionWalk.of(trace);
    var survey = new Survey(trace.symbols());
    TraceInfo info = walk.visit(survey);

    var detector = new Detector(new Orders(walk.sections(), droppedSites), survey);
    walk.visit(detector);
    List<Suspect> suspects = detector.suspects();
    if (!suspects.isEmpty()) {
      walk.visit(new Attribution(new Orders(walk.sections(), droppedSites), suspects));
    }
    List<Race> races =
        suspects.stream().map(suspect -> suspect.toRace(trace.symbols(), survey)).toList();
    return new RaceReport(races, survey.accesses(), survey.unchecked(info));
  }
}
