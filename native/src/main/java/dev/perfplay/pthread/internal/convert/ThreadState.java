package dev.perfplay.pthread.internal.convert;

import dev.perfplay.pthread.internal.spool.Records;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectSortedMap;
import java.util.ArrayList;
import java.util.List;

/** A thread while its records are being turned into events. */
final class ThreadState {
  /** The numbers of a call's site and of its callee's name. */
  record Call(int site, int callee) {}

  final ThreadFacts facts;
  final Records records;

  /** The trace's number for each lock that the thread holds, by address. */
  final Long2LongMap held = new Long2LongOpenHashMap(4);

  /** The calls that holders are in, by the address of the lock, the innermost last. */
  final Long2ObjectSortedMap<Call> calls = new Long2ObjectLinkedOpenHashMap<>(4);

  long barrierToken;
  long observedWaits;
  boolean ended;

  /** Whether all open sections are already known to be unknown. */
  boolean unknown;

  private final List<Memory.Block> privateBlocks = new ArrayList<>();
  private long steps;

  ThreadState(ThreadFacts facts, Records records) {
    this.facts = facts;
    this.records = records;
  }

  int number() {
    return facts.number();
  }

  int callSite() {
    return calls.isEmpty() ? 0 : calls.get(calls.lastLongKey()).site;
  }

  int callee() {
    return calls.isEmpty() ? 0 : calls.get(calls.lastLongKey()).callee;
  }

  void addSteps(long more) {
    steps += more;
  }

  /** The steps since the last event that had any. */
  long takeSteps() {
    long taken = steps;
    steps = 0;
    return taken;
  }

  void keepPrivate(Memory.Block block) {
    block.privateTo = number();
    privateBlocks.add(block);
  }

  boolean hasPrivateBlocks() {
    return !privateBlocks.isEmpty();
  }

  /** One block may lead to the others, so they become shared together. */
  void publishBlocks() {
    privateBlocks.forEach(block -> block.privateTo = 0);
    privateBlocks.clear();
  }
}
