package dev.perfplay.pthread.internal.convert;

import dev.perfplay.pthread.internal.spool.Records;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.WaitReason;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.io.IOException;

/** Writes the lives of threads, their waits, and the order between them other than by locks. */
final class OrderWriter {
  // From record/order.h.
  private static final WaitReason[] REASONS = {
    WaitReason.OTHER,
    WaitReason.SLEEP,
    WaitReason.IO,
    WaitReason.CONDITION,
    WaitReason.SEMAPHORE,
    WaitReason.BARRIER,
    WaitReason.LATCH,
    WaitReason.RECORDER,
    WaitReason.FUTEX
  };
  private static final int HOLDING = 0x80;

  private final Survey survey;
  private final Sites sites;
  private final Memory memory;
  private final Targets targets;
  private final Output out;
  private final Long2IntMap endedByHandle = new Long2IntOpenHashMap();

  /** For each barrier at which threads are gathering, the token of this round. */
  private final Long2LongMap rounds = new Long2LongOpenHashMap();

  OrderWriter(Survey survey, Sites sites, Memory memory, Targets targets, Output out) {
    this.survey = survey;
    this.sites = sites;
    this.memory = memory;
    this.targets = targets;
    this.out = out;
  }

  void start(ThreadFacts thread) throws IOException {
    String role =
        survey.names.isProgramCode(thread.routine())
            ? survey.names.symbolAt(thread.routine()).orElse("thread")
            : "thread";
    int name = out.symbols.nameId(thread.number() == 1 ? "main" : role + "-" + thread.number());
    out.begin(EventType.START, thread.number()).name = name;
    out.write();
  }

  void end(ThreadState thread, long sections) throws IOException {
    thread.ended = true;
    endedByHandle.put(thread.facts.handle(), thread.number());
    write(EventType.END, thread, 0, sections);
  }

  void fork(ThreadState thread) throws IOException {
    Records record = thread.records;
    if (survey.threads.containsKey((int) record.subject())) {
      write(EventType.FORK, thread, record.subject(), record.word(2));
    }
  }

  void join(ThreadState thread) throws IOException {
    Records record = thread.records;
    int joined = endedByHandle.remove(record.subject());
    Event event = out.begin(joined == 0 ? EventType.IDLE : EventType.JOIN, thread.number());
    event.target = joined;
    event.count = record.word(2);
    event.waited = record.word(3);
    out.write();
  }

  void signal(ThreadState thread) throws IOException {
    Records record = thread.records;
    if (reasonOf(record) != WaitReason.BARRIER) {
      long token = targets.at(record.subject());
      Event event = out.begin(EventType.SIGNAL, thread.number());
      event.target = token;
      event.count = record.word(2);
      event.reason = reasonOf(record) == WaitReason.CONDITION ? WaitReason.CONDITION : event.reason;
      out.write();
      return;
    }
    // An await follows one signal only, so each arrival passes on those before it.
    if (rounds.containsKey(record.subject())) {
      Event event = out.begin(EventType.AWAIT, thread.number());
      event.target = rounds.get(record.subject());
      event.count = record.word(2);
      event.reason = WaitReason.BARRIER;
      out.write();
    }
    thread.barrierToken = rounds.computeIfAbsent(record.subject(), (long key) -> memory.newId());
    write(EventType.SIGNAL, thread, thread.barrierToken, record.word(2));
  }

  void await(ThreadState thread) throws IOException {
    Records record = thread.records;
    long token = record.subject() == 0 ? 0 : targets.at(record.subject());
    if (token != 0 && reasonOf(record) == WaitReason.BARRIER) {
      token = thread.barrierToken;
      rounds.remove(record.subject(), token);
    }
    Sites.Place place = sites.of(record.word(4));
    Event event = out.begin(token == 0 ? EventType.IDLE : EventType.AWAIT, thread.number());
    event.target = token;
    event.reason = reasonOf(record);
    event.flags = (record.detail() & HOLDING) != 0 ? Event.HOLDING : 0;
    event.count = record.word(2);
    event.waited = record.word(3);
    event.site = place.site();
    event.stack = place.stack();
    out.write();
  }

  static WaitReason reasonOf(Records record) {
    return REASONS[(record.detail() & ~HOLDING) % REASONS.length];
  }

  private void write(EventType type, ThreadState thread, long target, long sections)
      throws IOException {
    Event event = out.begin(type, thread.number());
    event.target = target;
    event.count = sections;
    out.write();
  }
}
