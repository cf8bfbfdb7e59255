package dev.perfplay.report.export;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.Trace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/**
 * RAPID's STD format: {@code thread|op(operand)|location}. It knows only exclusive locks, so the
 * read side of a lock and the order of a signal are spelled with further locks and variables.
 */
final class StdExport {
  private record Location(long target, long slot) {}

  private record Holder(int thread, int site) {}

  private final Writer out;
  private final Map<Location, Integer> variables = new HashMap<>();
  private final Map<Location, Integer> locks = new HashMap<>();
  private final Map<Integer, Holder> holders = new HashMap<>();
  private final Map<Long, Set<Integer>> readers = new HashMap<>();
  private final Set<Long> signalled = new HashSet<>();

  // The slots of locks and variables that stand for no object of the program.
  private static final long WHOLE = 0;
  private static final long TOKEN = Long.MIN_VALUE;

  private StdExport(Writer out) {
    this.out = out;
  }

  static void write(Trace trace, Writer out) throws IOException {
    try {
      trace.read(new StdExport(out)::accept);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private void accept(Event event) {
    switch (event.type) {
      case FORK -> line(event.thread, "fork(T" + event.target, event.site);
      case JOIN -> line(event.thread, "join(T" + event.target, event.site);
      case READ -> access(event, "r", event.slot);
      case WRITE, UPDATE, OPAQUE -> access(event, "w", event.slot);
      case ACQUIRE -> {
        acquire(event, WHOLE);
        readersOf(event).forEach(reader -> acquire(event, reader));
      }
      case ACQUIRE_SHARED -> {
        // Each reader has a lock of its own, and a writer takes them all. A new reader's lock has
        // no history, so it first passes through the writers' one.
        if (readers.computeIfAbsent(event.target, key -> new TreeSet<>()).add(event.thread)
            && !holds(event, WHOLE)) {
          acquire(event, WHOLE);
          release(event, WHOLE);
        }
        acquire(event, event.thread);
      }
      case RELEASE -> {
        if (holds(event, WHOLE)) {
          readersOf(event).forEach(reader -> release(event, reader));
          release(event, WHOLE);
        } else {
          release(event, event.thread);
        }
      }
      case SIGNAL -> {
        signalled.add(event.target);
        handOver(event, "w");
      }
      case AWAIT -> {
        if (signalled.contains(event.target)) {
          handOver(event, "r");
        }
      }
      default -> {}
    }
  }

  private Set<Integer> readersOf(Event event) {
    return readers.getOrDefault(event.target, Set.of());
  }

  private void handOver(Event event, String operation) {
    acquire(event, TOKEN);
    access(event, operation, TOKEN);
    release(event, TOKEN);
  }

  private void access(Event event, String operation, long slot) {
    line(event.thread, operation + "(V" + id(variables, event.target, slot), event.site);
  }

  private void acquire(Event event, long part) {
    int lock = id(locks, event.target, part);
    Holder late = holders.put(lock, new Holder(event.thread, event.site));
    if (late != null) {
      // A trace may lack a release, but RAPID's engines assume well-formed locking.
      line(late.thread(), "rel(L" + lock, late.site());
    }
    line(event.thread, "acq(L" + lock, event.site);
  }

  private void release(Event event, long part) {
    if (holds(event, part)) {
      int lock = id(locks, event.target, part);
      line(event.thread, "rel(L" + lock, Objects.requireNonNull(holders.remove(lock)).site());
    }
  }

  private boolean holds(Event event, long part) {
    Holder holder = holders.get(locks.getOrDefault(new Location(event.target, part), -1));
    return holder != null && holder.thread() == event.thread;
  }

  private static int id(Map<Location, Integer> ids, long target, long slot) {
    return ids.computeIfAbsent(new Location(target, slot), key -> ids.size());
  }

  private void line(int thread, String operation, int site) {
    try {
      out.write("T" + thread + "|" + operation + ")|" + site + "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
