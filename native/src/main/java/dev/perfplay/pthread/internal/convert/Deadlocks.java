package dev.perfplay.pthread.internal.convert;

import dev.perfplay.pthread.internal.spool.Records;
import dev.perfplay.pthread.internal.spool.Spool;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** Finds cycles among the locks that threads held and wanted when the recording ended. */
final class Deadlocks {
  /** Bit 0 of a lock marks its read side. */
  private record State(int thread, long wanted, long context, Set<Long> held) {
    boolean waitsFor(State other) {
      return other.held.contains(wanted & ~1L)
          || ((wanted & 1) == 0 && other.held.contains(wanted | 1));
    }
  }

  /** The thread waits, in this context, for the lock that the holder has. */
  record Wait(int thread, long context, long lock, int holder) {}

  private final List<State> waiting = new ArrayList<>();

  /** Reads a thread's state, and gives the lock that it wanted, or 0. */
  long read(Records record) {
    long wanted = record.word(1);
    if (wanted != 0 && record.word(3) > 0) {
      Set<Long> held =
          LongStream.range(0, Math.min(record.word(3), Spool.MAX_HELD))
              .mapToObj(i -> record.word(4 + (int) i))
              .collect(Collectors.toSet());
      waiting.add(new State(record.thread(), wanted, record.word(2), held));
    }
    return wanted & ~1L;
  }

  /** The waits that lie on a cycle. */
  List<Wait> cycles() {
    List<Wait> waits = new ArrayList<>();
    for (State state : waiting) {
      waiting.stream()
          .filter(holder -> state.waitsFor(holder) && leadsTo(holder, state))
          .findFirst()
          .ifPresent(
              holder ->
                  waits.add(
                      new Wait(state.thread, state.context, state.wanted & ~1L, holder.thread)));
    }
    return waits;
  }

  private boolean leadsTo(State from, State to) {
    List<State> reached = new ArrayList<>(List.of(from));
    for (int i = 0; i < reached.size(); i++) {
      State state = reached.get(i);
      reached.addAll(
          waiting.stream()
              .filter(next -> state.waitsFor(next) && !reached.contains(next))
              .toList());
    }
    return reached.contains(to);
  }
}
