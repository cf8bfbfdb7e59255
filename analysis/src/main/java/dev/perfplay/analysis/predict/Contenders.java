package dev.perfplay.analysis.predict;

import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The threads that contend for some roles, from where they first meet to their last sections. */
final class Contenders {
  /** A thread with less than this share of the busiest one's contention is a bystander. */
  private static final double BYSTANDER = 0.05;

  /** Unless such threads together have this share of all of it. */
  private static final double CROWD = 0.25;

  /** A server whose threads wait for outside work less than this is as good as saturated. */
  private static final double SATURATED = 0.02;

  private record Span(Piece first, Piece last) {}

  private final Run run;
  private final List<Span> spans = new ArrayList<>();

  Contenders(Run run, IntSet roles) {
    this.run = run;
    double[] involvement = new double[run.crowds().size()];
    for (Crowd crowd : run.crowds()) {
      for (Load load : crowd.loads.values()) {
        if (roles.contains(load.role)) {
          involvement[crowd.index] += Sums.ratio(load.hold + load.lost, crowd.demand());
        }
      }
    }
    Map<Span, Double> weights = new HashMap<>();
    double most = 0;
    for (Timeline thread : run.threads()) {
      Piece first = null;
      Piece last = null;
      double weight = 0;
      for (Piece piece : thread.pieces) {
        if (piece.crowd != null && involvement[piece.crowd.index] > 0) {
          first = first == null && piece.company > 0 ? piece : first;
          last = piece;
          double time = piece.work + piece.lost + piece.heldIdle;
          weight += time * piece.company * involvement[piece.crowd.index];
        }
      }
      if (first != null && last != null && !thread.follower) {
        Span span = new Span(first, last);
        spans.add(span);
        weights.put(span, weight);
        most = Math.max(most, weight);
      }
    }
    if (spans.stream().anyMatch(span -> !span.first.thread.periodic)) {
      spans.removeIf(span -> span.first.thread.periodic);
    }
    // With a thread for each task, those that count for little by themselves are the crowd.
    double least = BYSTANDER * most;
    double slight = Sums.of(weights.values(), weight -> weight < least ? weight : 0);
    if (slight < CROWD * Sums.of(weights.values(), weight -> weight)) {
      spans.removeIf(span -> weights.getOrDefault(span, 0.0) < least);
    }
  }

  /** How much faster they get through their work in {@code after} than in {@code before}. */
  double gain(Schedule before, Schedule after) {
    if (spans.isEmpty()) {
      return 1;
    }
    boolean waitsForOutside = run.server() && outsideShare() > SATURATED;
    double old = waitsForOutside ? serviceTime(before) : span(before);
    double now = waitsForOutside ? serviceTime(after) : span(after);
    return old > 0 && now > 0 ? old / now : 1;
  }

  private double span(Schedule schedule) {
    double start = Double.MAX_VALUE;
    double end = 0;
    for (Span span : spans) {
      start = Math.min(start, schedule.starts[span.first.index]);
      end = Math.max(end, schedule.ends[span.last.index]);
    }
    return end - start;
  }

  private double outsideShare() {
    return Sums.ratio(
        Sums.of(spans, span -> Sums.of(pieces(span), Contenders::outside)),
        Sums.of(spans, span -> (double) (span.last.end - span.first.start)));
  }

  /**
   * The time that requests take, without the waits for the next one. A server outlives its warm-up,
   * so only windows in which the JIT is calm count in full.
   */
  private double serviceTime(Schedule schedule) {
    double time = 0;
    for (Span span : spans) {
      for (Piece piece : pieces(span)) {
        double sleep = piece.opensSegment() ? (double) piece.segment.sleep : 0;
        double idle = piece == span.first ? 0 : Math.max(0, sleep + piece.idle - outside(piece));
        time += piece.window.quality() * (schedule.demands[piece.index] + piece.heldIdle + idle);
      }
    }
    return time;
  }

  private static double outside(Piece piece) {
    Segment segment = piece.segment;
    double all = (double) (segment.io + segment.forWork);
    double inGap = Math.min(all, Math.max(0, all - (double) (segment.idle + segment.slack)));
    return (piece.opensSegment() ? inGap : 0) + (all - inGap) * piece.shareOfSegment();
  }

  private List<Piece> pieces(Span span) {
    return run.pieces().subList(span.first.index, span.last.index + 1);
  }
}
