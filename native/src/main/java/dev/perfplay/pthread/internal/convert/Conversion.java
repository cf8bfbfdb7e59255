package dev.perfplay.pthread.internal.convert;

import dev.perfplay.pthread.internal.names.Conventions;
import dev.perfplay.pthread.internal.spool.Records;
import dev.perfplay.pthread.internal.spool.Spool;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.TraceWriter;
import dev.perfplay.trace.WaitReason;
import dev.perfplay.trace.WindowKind;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;

/** Merges the threads of a spool in order of time, and writes them as a trace. */
public final class Conversion {
  /** Shorter waits for a lock are spent on the core. */
  private static final long SHORTEST_BLOCKING = 2_000;

  private final Spool spool;
  private final Survey survey;
  private final Output out;
  private final Sites sites;
  private final Memory memory;
  private final AccessWriter accesses;
  private final SectionWriter sections;
  private final OrderWriter order;
  private final WindowWriter windows;
  private final Unexplained unexplained;
  private final List<ThreadState> threads = new ArrayList<>();

  private Conversion(Spool spool, Output out) {
    this.spool = spool;
    this.out = out;
    survey = new Survey(spool);
    sites = new Sites(survey.regions, survey.names, out.symbols);
    memory = new Memory(survey, out.symbols);
    Targets targets = new Targets(memory);
    accesses = new AccessWriter(survey, memory, sites, out);
    sections = new SectionWriter(survey, sites, targets, accesses, out);
    order = new OrderWriter(survey, sites, memory, targets, out);
    windows = new WindowWriter(survey.windows, sites, out);
    unexplained = new Unexplained(survey.windows);
  }

  public static void write(
      Spool spool, OutputStream file, long maxBytes, String label, Map<String, String> coreUse)
      throws IOException {
    Symbols symbols = new Symbols();
    try (TraceWriter writer = new TraceWriter(file, symbols)) {
      Conversion conversion = new Conversion(spool, new Output(writer, symbols, maxBytes));
      conversion.describeRun(writer, label);
      for (Map.Entry<String, String> fact : coreUse.entrySet()) {
        writer.property(fact.getKey(), fact.getValue());
      }
      conversion.writeThreads();
      conversion.writeEnd();
      conversion.warn(writer);
      if (spool.isComplete()) {
        writer.finish();
      }
    }
  }

  private void describeRun(TraceWriter writer, String label) throws IOException {
    writer.property(TraceInfo.RECORDER, "native");
    writer.property(TraceInfo.COMMAND, spool.command());
    writer.property(TraceInfo.PID, Long.toString(spool.pid()));
    writer.property(TraceInfo.PROBE_NANOS, Long.toString(spool.probeNanos()));
    if (spool.cores() > 0) {
      writer.property(TraceInfo.CORES, Long.toString(spool.cores()));
    }
    if (!label.isEmpty()) {
      writer.property(TraceInfo.LABEL, label);
    }
    for (Map.Entry<String, String> call :
        CallSites.properties(sites.all(), survey.names).entrySet()) {
      writer.property(call.getKey(), call.getValue());
    }
  }

  private void writeThreads() throws IOException {
    PriorityQueue<ThreadState> queue =
        new PriorityQueue<>(Comparator.comparingLong(thread -> thread.records.time()));
    for (Records records : spool.threads()) {
      ThreadFacts facts = survey.threads.get(records.thread());
      if (facts != null && records.next()) {
        threads.add(new ThreadState(facts, records));
      }
    }
    queue.addAll(threads);
    if (!threads.isEmpty() && threads.get(0).number() == 1) {
      order.start(threads.get(0).facts); // At time 0, although its record was written later.
    }
    for (ThreadState thread = queue.poll(); thread != null; thread = queue.poll()) {
      long until = queue.isEmpty() ? Long.MAX_VALUE : queue.element().records.time();
      boolean more = true;
      while (more && thread.records.time() <= until) {
        windows.advanceTo(thread.records.time());
        convert(thread);
        more = thread.records.next();
      }
      if (more) {
        queue.add(thread);
      }
    }
  }

  private void convert(ThreadState thread) throws IOException {
    Records record = thread.records;
    switch (record.type()) {
      case START -> {
        if (thread.number() != 1) {
          order.start(thread.facts);
        }
      }
      case END -> order.end(thread, record.subject());
      case FORK -> order.fork(thread);
      case JOIN -> order.join(waited(thread, record.word(3)));
      case SIGNAL -> order.signal(thread);
      case WAIT -> order.await(waited(thread, explainedNanos(record)));
      case ACQUIRE -> sections.acquire(waited(thread, record.word(2)));
      case RELEASE -> sections.release(thread);
      case CALL -> sections.call(thread);
      case RETURN -> sections.callReturn(thread);
      case READ, WRITE, MODIFY, UPDATE, USED_UPDATE, MERGED_READ, RANGE -> accesses.write(thread);
      case UNKNOWN -> accesses.writeRecordedUnknown(thread);
      case ALLOCATE -> {
        Memory.Block block = memory.allocate(record);
        if (!thread.held.isEmpty()) {
          thread.keepPrivate(block);
        }
      }
      case FREE -> memory.free(record.subject());
      case SOLO -> {
        Event event = out.begin(EventType.SOLO, thread.number());
        event.count = record.subject();
        event.value = record.word(2);
        out.write();
      }
      default -> {} // The survey has read the rest.
    }
  }

  /** A bare futex gives its order, but not what it is for. */
  private static long explainedNanos(Records wait) {
    return OrderWriter.reasonOf(wait) == WaitReason.FUTEX ? 0 : wait.word(3);
  }

  private ThreadState waited(ThreadState thread, long nanos) {
    if (nanos > SHORTEST_BLOCKING) {
      long time = thread.records.time();
      thread.observedWaits += unexplained.observedPart(time - nanos, time);
    }
    return thread;
  }

  private void writeEnd() throws IOException {
    windows.finish();
    // The others may have been in a wait that has no record, so they end with their last event.
    for (ThreadState thread : threads) {
      if (thread.number() == spool.exitingThread() && !thread.ended && spool.isComplete()) {
        order.end(thread, survey.windows.sectionsOf(thread.number()));
      }
      unexplained.add(thread.facts, thread.records.time(), thread.observedWaits);
    }
    writeNeverRan();
    for (Deadlocks.Wait wait : survey.deadlocks.cycles()) {
      Event event = out.begin(EventType.DEADLOCKED, Event.RECORDER);
      event.target = wait.thread();
      event.value = wait.holder();
      event.name = sections.lockName(wait.lock(), 0);
      event.site = sites.of(wait.context()).site();
      event.stack = sites.of(wait.context()).stack();
      out.write();
    }
  }

  private void writeNeverRan() throws IOException {
    Set<List<Integer>> written = new HashSet<>();
    for (Regions.Path path : survey.regions.neverRan()) {
      String what =
          path.callee() == 0
              ? "a store"
              : path.callee() == 1 ? "a computed call" : survey.names.describe(path.callee());
      int region = sites.of(path.context()).plainSite();
      int site = sites.at(path.effect());
      if (!Conventions.isUnlocking(what)
          && !Conventions.isFatal(what)
          && written.add(List.of(region, site))) {
        Event event = out.begin(EventType.NEVER_RAN, Event.RECORDER);
        event.target = region;
        event.site = site;
        event.name = out.symbols.nameId(what);
        out.write();
      }
    }
  }

  private void warn(TraceWriter writer) throws IOException {
    writer.property("unexplainedNanos", Long.toString(unexplained.nanos()));
    List<String> warnings = new ArrayList<>(unexplained.warning().stream().toList());
    if (spool.ranOutOfRoom()) {
      warnings.add("The recording stopped early: it reached its size limit, or the disk was full.");
    } else if (survey.windows.all().stream().anyMatch(w -> w.kind == WindowKind.THINNED)) {
      warnings.add("The recording came near its size limit, so its later windows are thinner.");
    }
    if (spool.heldTooMany()) {
      warnings.add(
          "A thread held more than %d locks at once. Those that it took last were not recorded, so their findings may lack a writer."
              .formatted(Spool.MAX_HELD));
    }
    if (survey.names.lacksTools()) {
      warnings.add("Install binutils or elfutils to see files and lines.");
    }
    for (String warning : warnings) {
      writer.warning(warning);
    }
  }
}
