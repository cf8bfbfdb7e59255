package dev.perfplay.analysis.internal;

import dev.perfplay.analysis.Histogram;
import dev.perfplay.analysis.OtherWait;
import dev.perfplay.analysis.internal.survey.Survey;
import dev.perfplay.analysis.internal.timing.Durations;
import dev.perfplay.analysis.internal.timing.ResourceWaits;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.WaitReason;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Ranks the waits for pools, queues and semaphores, and says whether one limits the program. */
final class OtherWaits {
  /** To be the limit, a place must take this share of the time of the threads that wait there. */
  private static final double LIMITING = 0.2;

  private static final double WORTH_LISTING = 0.01;

  private final Map<Key, Sum> sums = new LinkedHashMap<>();

  private record Key(int site, WaitReason reason) {}

  private static final class Sum {
    final Durations.Merger waits = new Durations.Merger();
    double threadNanos;
    int threads;
    int stack;
  }

  void add(Survey survey) {
    for (ResourceWaits.Place place : survey.resources().places()) {
      Sum sum = sums.computeIfAbsent(new Key(place.site, place.reason), unused -> new Sum());
      sum.waits.add(place.waits, 1);
      sum.threads = Math.max(sum.threads, place.threads.cardinality());
      sum.stack = Math.max(sum.stack, place.stack);
      double lives =
          place.threads.stream()
              .mapToObj(survey.threads()::get)
              .mapToDouble(thread -> (double) (thread.endIn(survey.to()) - thread.from))
              .sum();
      sum.threadNanos += lives;
      place.unseen.addTo(sum.waits, lives - (double) place.waits.totalNanos());
    }
  }

  /**
   * @param lockWaitNanos a place with less waiting than this is not the limit
   */
  List<OtherWait> ranked(Symbols symbols, double threadNanos, double lockWaitNanos) {
    List<OtherWait> waits = new ArrayList<>();
    sums.forEach(
        (key, sum) -> {
          Histogram histogram = sum.waits.histogram();
          double nanos = (double) histogram.totalNanos();
          if (nanos > 0 && nanos >= WORTH_LISTING * sum.threadNanos) {
            waits.add(
                new OtherWait(
                    symbols.site(key.site),
                    Stacks.of(symbols, key.site, sum.stack),
                    key.reason,
                    describe(key.reason),
                    sum.threads,
                    histogram.count(),
                    histogram.totalNanos(),
                    histogram.p99Nanos(),
                    Math.min(1, nanos / Math.max(1, threadNanos)),
                    nanos > lockWaitNanos && nanos >= LIMITING * sum.threadNanos));
          }
        });
    waits.sort(Comparator.comparingLong(OtherWait::waitNanos).reversed());
    return waits;
  }

  private static String describe(WaitReason reason) {
    return switch (reason) {
      case QUEUE_FULL -> "room in a full queue";
      case QUEUE_EMPTY -> "an item from an empty pool";
      case SEMAPHORE -> "a permit of a semaphore";
      default -> "a resource that their peers give back";
    };
  }
}
