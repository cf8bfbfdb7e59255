package dev.perfplay.bench.paper;

import dev.perfplay.trace.Trace;
import dev.perfplay.trace.Traces;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/**
 * Two threads on one lock, in which a quarter of the sections write what all of them read. It
 * reaches sections that are shorter than a complete recording can time.
 */
final class SyntheticRun {
  private static final long LENGTH_NANOS = 320_000_000;

  private record Line(long time, String text) {}

  private SyntheticRun() {}

  /** The work between sections is half as long as they are. Both vary by half either way. */
  static Trace withSectionsOf(int nanos) throws IOException {
    var random = new Random(nanos);
    List<Line> lines = new ArrayList<>(List.of(new Line(0, "t0 start"), new Line(0, "t1 start")));
    long[] asks = {1, 2};
    long free = 0;
    int value = 0;
    while (free < LENGTH_NANOS) {
      int next = asks[0] <= asks[1] ? 0 : 1;
      String thread = "t" + next;
      long acquired = Math.max(free, asks[next]);
      long waited = acquired - asks[next];
      lines.add(new Line(acquired, thread + " acquire L Table#use@Table.java:1 waited=" + waited));
      String access =
          random.nextInt(4) == 0 ? " write x " + value + " " + ++value : " read x " + value;
      lines.add(new Line(acquired, thread + access));
      free = acquired + around(nanos, random);
      lines.add(new Line(free, thread + " release L"));
      asks[next] = free + around(nanos / 2, random);
    }
    lines.add(new Line(asks[0], "t0 end"));
    lines.add(new Line(asks[1], "t1 end"));
    lines.sort(Comparator.comparingLong(Line::time));
    var text = new StringBuilder("perfplay-trace 1\n");
    lines.forEach(line -> text.append(line.time).append(' ').append(line.text).append('\n'));
    return Traces.parse(text.toString());
  }

  private static int around(int nanos, Random random) {
    return nanos / 2 + random.nextInt(nanos);
  }
}
