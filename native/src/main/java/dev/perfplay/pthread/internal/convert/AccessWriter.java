package dev.perfplay.pthread.internal.convert;

import dev.perfplay.pthread.internal.spool.RecordType;
import dev.perfplay.pthread.internal.spool.Records;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.UpdateOp;
import it.unimi.dsi.fastutil.HashCommon;
import java.io.IOException;
import java.security.SecureRandom;

/**
 * Turns accesses of byte ranges into events on atoms: the pieces between all the places where an
 * access begins or ends, which are therefore equal or disjoint.
 */
final class AccessWriter {
  private static final int MAX_ATOMS = 8192;
  private static final UpdateOp[] OPS = {UpdateOp.ADD, UpdateOp.OR, UpdateOp.AND, UpdateOp.XOR};
  private static final String[] UNKNOWN_REASONS = {
    "an instruction that cannot run out of line",
    "a section too long to trace",
    "a system call with no known target",
    "a signal handler",
    "code that could not be followed",
    "Zydis could not be loaded, or memory for code was refused",
  };

  private final Survey survey;
  private final Memory memory;
  private final Sites sites;
  private final Output out;
  private final long kernel;

  /** Never written anywhere, so the values in a trace cannot be guessed back. */
  private final long salt = new SecureRandom().nextLong();

  private long lastUnknownValue = 1L << 32;

  AccessWriter(Survey survey, Memory memory, Sites sites, Output out) {
    this.survey = survey;
    this.memory = memory;
    this.sites = sites;
    this.out = out;
    kernel = memory.newId();
  }

  void write(ThreadState thread) throws IOException {
    Records record = thread.records;
    thread.addSteps(record.steps(1));
    if (record.type() == RecordType.MERGED_READ) {
      return;
    }
    if (!out.hasRoomForAccesses()) {
      writeUnknown(thread, "the size limit of the trace", 0);
    } else if (Access.isInMemory(record)) {
      writeAtoms(thread);
    } else {
      boolean descriptor = record.detail() == Access.RANGE_DESCRIPTOR;
      Event event = begin(EventType.OPAQUE, thread, kernel, descriptor ? Access.start(record) : -1);
      event.name = out.symbols.nameId(descriptor ? "descriptor " + event.slot : "the file system");
      out.write();
      thread.publishBlocks();
    }
  }

  void writeRecordedUnknown(ThreadState thread) throws IOException {
    int reason = Math.min(thread.records.detail(), UNKNOWN_REASONS.length - 1);
    writeUnknown(thread, UNKNOWN_REASONS[reason], thread.records.subject());
  }

  void writeUnknown(ThreadState thread, String reason, long instruction) throws IOException {
    if (!thread.unknown) {
      thread.unknown = true;
      Event event = out.begin(EventType.UNKNOWN, thread.number());
      event.name = out.symbols.nameId(reason);
      event.site = sites.at(instruction);
      out.write();
    }
  }

  private void writeAtoms(ThreadState thread) throws IOException {
    Records record = thread.records;
    long start = Access.start(record);
    long end = start + Access.size(record);
    boolean own = thread.facts.owns(start);
    if (own && survey.lent.next(start, end) == end) {
      return;
    }
    Memory.Block first = memory.at(start);
    if (record.type() == RecordType.RANGE && !first.global && start == first.range.start()) {
      end = Math.min(end, first.range.end()); // `free` gives the allocator's size for the block.
    }
    int atoms = 0;
    for (long atom = start, next; atom < end; atom = next) {
      next = survey.cuts.next(atom + 1, end);
      Memory.Block block = atom > start ? memory.at(atom) : first;
      if (++atoms > MAX_ATOMS) {
        writeUnknown(thread, "an access of a very large range", record.subject());
        return;
      }
      if (!block.constant
          && block.privateTo != thread.number()
          && (!own || survey.lent.next(atom, next) < next)) {
        int name =
            memory.nameOf(
                block, Math.max(start, block.range.start()), siteOf(thread), thread.callee());
        writeAtom(thread, block, atom, (int) (next - atom), name);
        publishIfStored(thread);
      }
    }
  }

  private void writeAtom(ThreadState thread, Memory.Block block, long atom, int size, int name)
      throws IOException {
    Records record = thread.records;
    RecordType type = record.type();
    int offset = (int) (atom - Access.start(record));
    long slot = atom - block.range.start();
    if (type == RecordType.MODIFY || type == RecordType.USED_UPDATE) {
      Event read = begin(EventType.READ, thread, block.id, slot);
      read.name = name;
      read.value = hash(record, 2, offset, size);
      out.write();
    }
    Event event = begin(eventTypeOf(record), thread, block.id, slot);
    event.name = name;
    switch (type) {
      case READ -> event.value = hash(record, 2, offset, size);
      case UPDATE -> {
        event.op = OPS[record.detail() >> 4 & 3];
        event.value = operand(record, event.op, offset, size);
      }
      case RANGE -> {
        event.value = event.type == EventType.OPAQUE ? 0 : ++lastUnknownValue;
        event.previous = event.type == EventType.WRITE ? ++lastUnknownValue : 0;
      }
      default -> {
        event.previous = hash(record, 2, offset, size);
        event.value = hash(record, Access.newValueWord(record), offset, size);
      }
    }
    out.write();
  }

  private static EventType eventTypeOf(Records record) {
    return switch (record.type()) {
      case READ -> EventType.READ;
      case UPDATE -> EventType.UPDATE;
      case RANGE ->
          switch (record.detail()) {
            case Access.RANGE_READ -> EventType.READ;
            case Access.RANGE_WRITE -> EventType.WRITE;
            default -> EventType.OPAQUE;
          };
      default -> EventType.WRITE;
    };
  }

  private long operand(Records record, UpdateOp op, int offset, int size) {
    long bits = record.bytesOf(4, offset, size);
    long before = record.bytesOf(2, offset, size);
    long after = record.bytesOf(3, offset, size);
    return switch (op) {
      case OR -> bits;
      case AND -> size == Long.BYTES ? bits : bits | (-1L << (size * Byte.SIZE));
      default -> HashCommon.murmurHash3(salt ^ (after - before)) >>> 32;
    };
  }

  private long hash(Records record, int word, int offset, int size) {
    long hash = salt;
    for (int done = 0; done < size; done += Long.BYTES) {
      long part = record.bytesOf(word, offset + done, Math.min(Long.BYTES, size - done));
      hash = HashCommon.murmurHash3(hash ^ part) + salt;
    }
    return hash >>> 32;
  }

  /** A write to shared memory may hand out a block that this section allocated. */
  private void publishIfStored(ThreadState thread) {
    Records record = thread.records;
    if (!thread.hasPrivateBlocks() || eventTypeOf(record) == EventType.READ) {
      return;
    }
    boolean stored = record.type() == RecordType.RANGE;
    for (int i = 0; !stored && i < Access.size(record) / Long.BYTES; i++) {
      Memory.Block block = memory.heapBlockAt(record.word(Access.newValueWord(record) + i));
      stored = block != null && block.privateTo == thread.number();
    }
    if (stored) {
      thread.publishBlocks();
    }
  }

  private int siteOf(ThreadState thread) {
    return sites.at(thread.records.subject(), thread.callSite());
  }

  private Event begin(EventType type, ThreadState thread, long target, long slot) {
    int site = siteOf(thread);
    Event event = out.begin(type, thread.number());
    event.target = target;
    event.slot = slot;
    event.site = site;
    event.steps = thread.takeSteps();
    return event;
  }
}
