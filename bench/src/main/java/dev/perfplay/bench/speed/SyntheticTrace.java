package dev.perfplay.bench.speed;

import dev.perfplay.bench.Workspace;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.TraceWriter;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * A complete trace of a made-up server. Half its sections take one of a few hot locks, and the rest
 * one of all the others. A section reads three of its object's four fields, and one in four also
 * writes or counts.
 */
record SyntheticTrace(long events, int threads, int locks) {
  private static final int HOT_LOCKS = 8;
  private static final int ROLES = 16;
  private static final int SITES_PER_ROLE = 4;
  private static final int FIELDS = 4;
  private static final int READS = 3;
  private static final int SIDE_BY_SIDE = 4;
  private static final int ROUNDS_PER_WATERMARK = 4096;

  /** The file, which is written the first time it is asked for. */
  Path file() throws IOException {
    Path file = Workspace.folder("speed").resolve(events + "-" + threads + "-" + locks + ".trace");
    if (!Files.exists(file)) {
      Path part = Path.of(file + ".part");
      try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(part))) {
        new Writing(this, out).write();
      }
      Files.move(part, file, StandardCopyOption.REPLACE_EXISTING);
    }
    return file;
  }

  private static final class Writing {
    private final SyntheticTrace shape;
    private final Symbols symbols = new Symbols();
    private final TraceWriter writer;
    private final SplittableRandom random = new SplittableRandom(1);
    private final Event event = new Event();
    private final int[] sites = new int[ROLES * SITES_PER_ROLE];
    private final int[] names = new int[ROLES * FIELDS];
    private final int[] versions;
    private final long[] lastEvent;
    private long written;
    private long now;
    private int nextThread;

    Writing(SyntheticTrace shape, OutputStream out) throws IOException {
      this.shape = shape;
      writer = new TraceWriter(out, symbols);
      versions = new int[shape.locks];
      lastEvent = new long[shape.threads + 1];
      for (int i = 0; i < sites.length; i++) {
        String type = "Service" + i / SITES_PER_ROLE;
        sites[i] = symbols.siteId(Site.of("app." + type + "#handle" + i, type + ".java", 10 + i));
      }
      Arrays.setAll(names, i -> symbols.nameId("app.Service" + i / FIELDS + ".field" + i % FIELDS));
    }

    void write() throws IOException {
      writer.property(TraceInfo.CORES, Integer.toString(SIDE_BY_SIDE));
      forEachThread(EventType.START);
      for (long round = 1; written < shape.events; round++) {
        round();
        if (round % ROUNDS_PER_WATERMARK == 0) {
          writer.advance(now);
        }
      }
      forEachThread(EventType.END);
      writer.finish();
    }

    private void forEachThread(EventType type) throws IOException {
      for (int thread = 1; thread <= shape.threads; thread++) {
        emit(event.reset(type, now, thread));
      }
    }

    /** A few threads each run one section, at the same time and on different locks. */
    private void round() throws IOException {
      int[] threads = new int[SIDE_BY_SIDE];
      int[] locks = new int[SIDE_BY_SIDE];
      for (int i = 0; i < SIDE_BY_SIDE; i++) {
        threads[i] = 1 + nextThread++ % shape.threads;
        int among = random.nextBoolean() ? HOT_LOCKS : shape.locks;
        locks[i] = random.nextInt(among / SIDE_BY_SIDE) * SIDE_BY_SIDE + i;
        now += 10 + random.nextInt(20);
        event.reset(EventType.ACQUIRE, now, threads[i]).target = idOf(locks[i]);
        event.site = sites[locks[i] % ROLES * SITES_PER_ROLE + random.nextInt(SITES_PER_ROLE)];
        event.waited = Math.min(now - lastEvent[threads[i]], random.nextInt(400));
        emit(event);
        accesses(threads[i], locks[i]);
      }
      for (int i = 0; i < SIDE_BY_SIDE; i++) {
        now += 20 + random.nextInt(40);
        event.reset(EventType.RELEASE, now, threads[i]).target = idOf(locks[i]);
        event.steps = 5;
        emit(event);
      }
      nextThread += random.nextInt(2);
      nextThread %= shape.threads;
    }

    private void accesses(int thread, int lock) throws IOException {
      for (int field = 0; field < READS; field++) {
        access(EventType.READ, thread, lock, field).value = field == 0 ? versions[lock] : field;
        emit(event);
      }
      int choice = random.nextInt(8);
      if (choice == 0) {
        access(EventType.WRITE, thread, lock, 0).previous = versions[lock];
        event.value = ++versions[lock];
        emit(event);
      } else if (choice == 1) {
        access(EventType.UPDATE, thread, lock, READS).value = 1;
        emit(event);
      }
    }

    private Event access(EventType type, int thread, int lock, int field) {
      event.reset(type, now, thread).target = idOf(lock);
      event.slot = field;
      event.name = names[lock % ROLES * FIELDS + field];
      event.site = sites[lock % ROLES * SITES_PER_ROLE + field];
      event.steps = 6;
      return event;
    }

    /** Spread like identity hashes, but without their collisions. */
    private static long idOf(int lock) {
      return (lock + 1) * 0x9E3779B1L & 0x7fffffff;
    }

    private void emit(Event next) throws IOException {
      writer.write(next);
      lastEvent[next.thread] = now;
      written++;
    }
  }
}
