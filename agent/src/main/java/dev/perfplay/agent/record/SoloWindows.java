package dev.perfplay.agent.record;

import dev.perfplay.agent.probe.Solo;
import dev.perfplay.trace.WindowKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Decides whether a solo window would tell anything, and whose turn it is. */
final class SoloWindows {
  private static final long LENGTH_NANOS = 3_000_000;

  /** After a heavy contention, very short sections take about 5 ms to regain their pace. */
  private static final long COOLING_LENGTH_NANOS = 6_000_000;

  private static final double VERY_SHORT_CYCLE_NANOS = 300;

  /** The contention is heavy, and a solo cheap, where all threads do less than this many alone. */
  private static final double POOR_SCALING = 1.5;

  /** With longer cycles, a timing window disturbs the program too little to need a solo. */
  private static final long LONGEST_CYCLE_NANOS = 100_000;

  private static final int MOST_FAILURES = 7;

  private final Session session;
  private final CountingGauge gauge;
  private int turn;

  private int solosBefore = -1;

  /** Solos that measured nothing, as where threads block. Each doubles the epochs skipped. */
  private int failures;

  private int skipped;

  SoloWindows(Session session) {
    this.session = session;
    gauge = new CountingGauge(session);
  }

  /** Runs one, unless the last counting window, of this length, shows no use for it. */
  void runIfUseful(long countedNanos) throws IOException {
    if (solosBefore >= 0) {
      failures = session.translator.solos > solosBefore ? 0 : Math.min(failures + 1, MOST_FAILURES);
      solosBefore = -1;
    }
    List<Member> contenders = new ArrayList<>();
    long sections = session.counts.endedSections;
    // Where threads come and go, or share carriers, nobody knows which will run next.
    boolean anyone = sections > 0;
    for (Member member : session.roster.members) {
      if (member.contendedSections > 0 && !member.log.ended) {
        contenders.add(member);
        sections += member.contendedSections;
        anyone |= member.log.virtual;
      }
    }
    if ((contenders.size() < 2 && !anyone)
        || countedNanos / sections > LONGEST_CYCLE_NANOS
        || ++skipped < (1 << failures) / 2) {
      return;
    }
    // One that rarely takes the lock would hold the others up and measure nothing.
    long fewest = countedNanos / (LONGEST_CYCLE_NANOS * Math.max(1, contenders.size()) * 4);
    contenders.removeIf(member -> member.contendedSections < fewest);
    if (contenders.isEmpty() && !anyone) {
      return;
    }
    skipped = 0;
    solosBefore = session.translator.solos;
    long deadline = System.nanoTime() + length((double) countedNanos / (double) sections);
    Member soloist = anyone ? null : contenders.get(turn++ % contenders.size());
    Member gauged = soloist != null && gauge.wants(soloist) ? soloist : null;
    deadline += gauged == null ? 0 : CountingGauge.NANOS;
    Solo.begin(soloist == null ? null : soloist.log, session.counts.oldestEnded, deadline);
    session.windows.begin(WindowKind.SOLO);
    if (gauged != null) {
      gauge.sample(gauged, deadline);
    }

    // The others wake from a millisecond's sleep.
    session.sleep(deadline + 500_000 - System.nanoTime());
    Solo.end();
  }

  private long length(double cycleTogether) {
    double alone = session.translator.soloCycleNanos;
    return alone > 0 && alone < Math.min(VERY_SHORT_CYCLE_NANOS, POOR_SCALING * cycleTogether)
        ? COOLING_LENGTH_NANOS
        : LENGTH_NANOS;
  }
}
