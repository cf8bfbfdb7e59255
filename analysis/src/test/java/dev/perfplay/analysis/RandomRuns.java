package dev.perfplay.analysis;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.Traces;
import dev.perfplay.trace.UpdateOp;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Makes valid complete traces by running random programs, one step at a time. */
final class RandomRuns {
  private static final int LOCKS = 3;

  private final Random random;
  private final Symbols symbols = new Symbols();
  private final List<Event> events = new ArrayList<>();
  private final List<Worker> workers = new ArrayList<>();
  private final long[] memory;
  private final int accessMix;
  private long now;

  private static final class Worker {
    final int number;
    final List<long[]> held = new ArrayList<>(); // lock, shared, depth
    boolean started;
    boolean ended;
    boolean forked;
    long lastTime;

    Worker(int number) {
      this.number = number;
    }
  }

  private RandomRuns(long seed) {
    random = new Random(seed);
    memory = new long[1 + random.nextInt(random.nextBoolean() ? 3 : 30)];
    accessMix = random.nextInt(4);
    for (int i = 2 + random.nextInt(4); i > 0; i--) {
      workers.add(new Worker(workers.size() + 1));
    }
  }

  static Trace make(long seed) {
    RandomRuns run = new RandomRuns(seed);
    for (int step = 20 + run.random.nextInt(300); step > 0; step--) {
      run.step(run.workers.get(run.random.nextInt(run.workers.size())));
    }
    for (Worker worker : run.workers) {
      while (!worker.held.isEmpty()) {
        run.release(worker);
      }
      if (worker.started && !worker.ended) {
        run.add(EventType.END, worker);
      }
    }
    return Traces.of(run.events, run.symbols, new TraceInfo(Map.of(), List.of(), true));
  }

  private void step(Worker worker) {
    Worker other = workers.get(random.nextInt(workers.size()));
    int choice = random.nextInt(100);
    if (worker.ended) {
      return;
    } else if (!worker.started) {
      worker.started = true;
      add(EventType.START, worker);
    } else if (choice < 28) {
      acquire(worker);
    } else if (choice < 55 && !worker.held.isEmpty()) {
      release(worker);
    } else if (choice < 88) {
      for (int i = random.nextInt(20) == 0 ? 14 : 1; i > 0; i--) {
        access(worker);
      }
    } else if (choice < 89) {
      add(EventType.UNKNOWN, worker);
    } else if (choice < 92) {
      add(EventType.SIGNAL, worker).target = 100L + random.nextInt(2);
    } else if (choice < 95) {
      waitFor(EventType.AWAIT, worker).target = 100L + random.nextInt(2);
    } else if (choice < 96) {
      waitFor(EventType.IDLE, worker);
    } else if (!other.started && !other.forked) {
      other.forked = true;
      add(EventType.FORK, worker).target = other.number;
    } else if (other.ended) {
      waitFor(EventType.JOIN, worker).target = other.number;
    } else if (choice == 99 && worker.held.isEmpty()) {
      worker.ended = true;
      add(EventType.END, worker);
    }
  }

  private void acquire(Worker worker) {
    long lock = 1L + random.nextInt(LOCKS);
    long[] own = worker.held.stream().filter(held -> held[0] == lock).findFirst().orElse(null);
    boolean shared = own != null ? own[1] == 1 : lock == LOCKS && random.nextBoolean();
    boolean taken =
        workers.stream()
            .filter(other -> other != worker)
            .flatMap(other -> other.held.stream())
            .anyMatch(held -> held[0] == lock && (!shared || held[1] == 0));
    if (taken) {
      return;
    }
    EventType type = shared ? EventType.ACQUIRE_SHARED : EventType.ACQUIRE;
    Event event = own == null ? waitFor(type, worker) : add(type, worker);
    event.target = lock;
    int line = random.nextInt(3);
    event.site = symbols.siteId(Site.of("demo.Lock" + lock + "#m" + line, "Demo.java", line + 1));
    if (own == null) {
      worker.held.add(new long[] {lock, shared ? 1 : 0, 1});
    } else {
      own[2]++;
    }
  }

  private void release(Worker worker) {
    long[] held = worker.held.get(random.nextInt(worker.held.size()));
    add(EventType.RELEASE, worker).target = held[0];
    if (--held[2] == 0) {
      worker.held.remove(held);
    }
  }

  /** Some programs mostly read and some mostly update, so that every kind of pair is common. */
  private void access(Worker worker) {
    int location = random.nextInt(memory.length);
    int choice = random.nextInt(100);
    int reads = new int[] {45, 90, 20, 3}[accessMix];
    int writes = new int[] {85, 98, 99, 6}[accessMix];
    Event event;
    if (choice < reads) {
      event = add(EventType.READ, worker);
      event.value = memory[location];
    } else if (choice < writes) {
      event = add(EventType.WRITE, worker);
      event.previous = memory[location];
      event.value =
          memory[location] = random.nextInt(4) == 0 ? random.nextInt(3) : memory[location];
    } else if (choice < 99) {
      event = add(EventType.UPDATE, worker);
      UpdateOp[] ops = UpdateOp.values();
      event.op =
          ops[
              random.nextInt(5) == 0
                  ? random.nextInt(ops.length)
                  : location % 2 == 1 ? 0 : 1 + random.nextInt(2)];
      long bit = 1L << random.nextInt(4);
      event.value = event.op == UpdateOp.AND ? ~bit : bit;
    } else {
      event = add(EventType.OPAQUE, worker);
    }
    event.target = 1000L + location / 2;
    event.slot = location % 2;
    event.name = symbols.nameId("x" + location);
  }

  private Event waitFor(EventType type, Worker worker) {
    long since = worker.lastTime;
    Event event = add(type, worker);
    event.waited = random.nextInt(4) == 0 ? 0 : random.nextLong(event.time - since + 1);
    return event;
  }

  private Event add(EventType type, Worker worker) {
    now += random.nextInt(8) == 0 ? 0 : random.nextInt(50);
    worker.lastTime = now;
    Event event = new Event().reset(type, now, worker.number);
    events.add(event);
    return event;
  }
}
