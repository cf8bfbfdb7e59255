package dev.perfplay.pthread.internal.convert;

import dev.perfplay.pthread.internal.elf.ElfFile.Range;
import dev.perfplay.pthread.internal.names.Binary;
import dev.perfplay.pthread.internal.names.Names;
import dev.perfplay.pthread.internal.spool.RecordType;
import dev.perfplay.pthread.internal.spool.Records;
import dev.perfplay.pthread.internal.spool.Spool;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The first reading of a spool, which gathers what must be known before any event is written. */
final class Survey {
  final Map<Integer, ThreadFacts> threads = new TreeMap<>();
  final Windows windows;
  final Regions regions = new Regions();
  final Deadlocks deadlocks = new Deadlocks();
  final Names names;

  /**
   * Where accesses and heap blocks begin and end. No access covers only a part of what is between.
   */
  final AddressSet cuts = new AddressSet();

  /** The bytes of stacks and thread-local storage that another thread touched. */
  final AddressSet lent = new AddressSet();

  private final NavigableMap<Long, Long> ownMemory = new TreeMap<>();
  private final List<Binary> binaries = new ArrayList<>();
  private final LongSet code = new LongOpenHashSet();
  private final LongSet data = new LongOpenHashSet();
  private final LongSet allocationCallers = new LongOpenHashSet();
  private long lastTime;

  Survey(Spool spool) {
    windows = new Windows(spool);
    spool.threads().forEach(this::readStart);
    for (Records records : spool.threads()) {
      ThreadFacts thread = threads.get(records.thread());
      while (thread != null && records.next()) {
        read(records, thread);
      }
      lastTime = Math.max(lastTime, records.time());
    }
    windows.finish(spool.isComplete() ? spool.length() : lastTime);
    names = new Names(binaries);
    code.addAll(regions.instructions());
    data.addAll(regions.callees());
    allocationCallers.longStream().filter(names::isProgramCode).forEach(code::add);
    for (Binary binary : binaries) {
      long end = binary.range().end();
      for (long at = cuts.next(binary.range().start(), end);
          at < end;
          at = cuts.next(at + 1, end)) {
        data.add(at);
      }
    }
    names.lookUp(code, data);
  }

  boolean isOwnMemoryOfSomeThread(long address) {
    Map.Entry<Long, Long> range = ownMemory.floorEntry(address);
    return range != null && address < range.getValue();
  }

  private void readStart(Records records) {
    if (records.next() && records.type() == RecordType.START) {
      ThreadFacts thread = ThreadFacts.of(records);
      threads.put(thread.number(), thread);
      data.add(thread.routine());
      for (Range range : List.of(thread.stack(), thread.tls())) {
        if (!isOwnMemoryOfSomeThread(range.start())) {
          ownMemory.merge(range.start(), range.end(), Math::max);
        } else {
          ownMemory.merge(ownMemory.floorKey(range.start()), range.end(), Math::max);
        }
      }
    }
  }

  private void read(Records record, ThreadFacts thread) {
    switch (record.type()) {
      case READ, WRITE, MODIFY, UPDATE, USED_UPDATE, RANGE -> readAccess(record, thread);
      case UNKNOWN -> code.add(record.subject());
      case ALLOCATE -> {
        cuts.add(record.subject());
        cuts.add(record.subject() + record.word(2));
        code.add(record.word(3) - 1);
        allocationCallers.add(record.word(4) - 1);
      }
      case ACQUIRE -> {
        data.add(record.subject());
        regions.read(record);
      }
      case RELEASE, CALL, WRAPPER, BRANCH, CONTEXT -> regions.read(record);
      case WINDOW, COUNT, CPU, QUEUED -> windows.read(record);
      case LOCKS -> data.add(deadlocks.read(record));
      case MODULE ->
          binaries.add(
              new Binary(record.text(3), record.subject(), record.word(1), record.word(2)));
      default -> {}
    }
  }

  private void readAccess(Records record, ThreadFacts thread) {
    code.add(record.subject());
    regions.ran(record.subject());
    if (Access.isInMemory(record)) {
      long start = Access.start(record);
      long end = start + Access.size(record);
      cuts.add(start);
      cuts.add(end);
      if (!thread.owns(start) && isOwnMemoryOfSomeThread(start)) {
        lent.addAll(start, end);
      }
    }
  }
}
