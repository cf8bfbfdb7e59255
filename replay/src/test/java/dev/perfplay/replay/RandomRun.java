package dev.perfplay.replay;

import dev.perfplay.trace.Trace;
import dev.perfplay.trace.Traces;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** A run that could have happened: nested, shared and overlapping locks, forks and signals. */
final class RandomRun {
  private static final int LOCKS = 3;

  private record Held(int thread, int lock, boolean shared) {}

  private final Random random;
  private final StringBuilder text = new StringBuilder("perfplay-trace 1\n");
  private final List<Held> held = new ArrayList<>();
  private final int[] memory = new int[2 * LOCKS];
  private int threads = 1;
  private long time;

  private RandomRun(long seed) {
    random = new Random(seed);
  }

  static Trace of(long seed) throws IOException {
    return Traces.parse(new RandomRun(seed).generate());
  }

  private String generate() {
    int wanted = 2 + random.nextInt(3);
    emit(0, "start");
    for (int i = 0; i < 200; i++) {
      int thread = random.nextInt(threads);
      if (threads < wanted && random.nextInt(4) == 0) {
        emit(thread, "fork t" + threads);
        emit(threads++, "start");
      } else {
        act(thread);
      }
    }
    List.copyOf(held).forEach(this::release);
    for (int thread = 1; thread < threads; thread++) {
      emit(thread, "end");
      emit(0, "join t" + thread);
    }
    access(0, 0);
    emit(0, "end");
    return text.toString();
  }

  private void act(int thread) {
    List<Held> own = held.stream().filter(hold -> hold.thread == thread).toList();
    Held any = own.isEmpty() ? null : own.get(random.nextInt(own.size()));
    int choice = random.nextInt(100);
    if (choice < 2) {
      emit(thread, (choice == 0 ? "signal s" : "await s") + random.nextInt(2));
    } else if (choice < 7) {
      access(thread, random.nextInt(memory.length));
    } else if (any == null || choice < 20) {
      acquire(new Held(thread, random.nextInt(LOCKS), random.nextInt(4) == 0));
    } else if (choice < 21) {
      emit(thread, "unknown");
    } else if (choice < 60) {
      access(thread, 2 * any.lock + random.nextInt(2));
    } else {
      release(any);
    }
  }

  private void acquire(Held wanted) {
    for (Held other : held) {
      if (other.lock == wanted.lock
          && (other.thread == wanted.thread || !(other.shared && wanted.shared))) {
        return;
      }
    }
    held.add(wanted);
    String verb = wanted.shared ? "acquire-shared" : "acquire";
    emit(wanted.thread, "%s L%d P#lock@P.java:%d".formatted(verb, wanted.lock, 100 + wanted.lock));
  }

  private void release(Held hold) {
    held.remove(hold);
    emit(hold.thread, "release L" + hold.lock);
  }

  private void access(int thread, int location) {
    int old = memory[location];
    int choice = random.nextInt(40);
    String access;
    if (choice < 28) {
      access = "read x%d %d".formatted(location, old);
    } else if (choice < 38) {
      memory[location] = random.nextInt(3);
      access = "write x%d %d %d".formatted(location, old, memory[location]);
    } else if (choice < 39) {
      memory[location]++;
      access = "update x%d add 1".formatted(location);
    } else {
      // A write that the recorder missed.
      memory[location] = random.nextInt(3);
      return;
    }
    emit(thread, access + " site=P#use@P.java:" + (1 + random.nextInt(2)));
  }

  private void emit(int thread, String event) {
    time += 1 + random.nextInt(2_000);
    text.append(time).append(" t").append(thread).append(' ').append(event).append('\n');
  }
}
