package dev.perfplay.agent.probe.access;

import dev.perfplay.agent.probe.Backlog;
import dev.perfplay.agent.probe.Memory;
import dev.perfplay.agent.probe.Records;
import dev.perfplay.agent.probe.Switches;
import dev.perfplay.agent.probe.ThreadLog;
import dev.perfplay.agent.probe.Tokens;
import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/** Writes one thread's accesses. Probes run before an instruction, so a write is finished later. */
public final class Tracer {
  private static final int MOST_ACCESSES = 200_000;
  private static final int MOST_ACCESSES_WHEN_COMPLETE = 20_000_000;

  private static final long PATIENCE_NANOS = 60_000_000;

  /** A section that is unknown anyway still names a few of its writes. */
  private static final int WRITES_WHEN_BLIND = 16;

  final ThreadLog log;
  public final FreshObjects fresh = new FreshObjects();
  public final ArrayNames arrayNames;
  final OpenCall call = new OpenCall();
  final SectionBudget budget = new SectionBudget();
  private final PendingWrites writes = new PendingWrites();

  /** The open sections that are traced. */
  int depth;

  public long steps;
  public int accesses;
  long operand;

  /** The method that has just returned with its lock still held. */
  @Nullable Code handedOverBy;

  /** How long this section may still wait for the recorder to add probes. */
  long patience;

  /** How long its last dry run took. */
  public long lastDryRunNanos;

  private boolean saidUnknown;
  private @Nullable String blindness;
  private int writesLeft;
  private long awaitedVariable;

  Tracer(ThreadLog log) {
    this.log = log;
    this.arrayNames = new ArrayNames(log.virtual ? 32 : 1024);
  }

  void sectionBegan(boolean patient) {
    if (depth++ == 0) {
      accesses = 0;
      steps = 0;
      patience = patient ? PATIENCE_NANOS : 0;
    }
    saidUnknown = false;
    if (blindness != null) {
      unknown(null, blindness);
    }
  }

  void sectionEnded() {
    if (--depth == 0) {
      fresh.clear();
      blindness = null;
      handedOverBy = null;
    }
  }

  /** Whether an access of this object is worth a record. */
  public boolean sees(Object object) {
    return !fresh.contains(object) && (blindness == null || writesLeft > 0);
  }

  void read(Code code, Object object, long offset, long slot, char type, int name) {
    if (blindness == null && sees(object)) {
      emit(
          Records.READ,
          code,
          System.identityHashCode(object),
          name,
          slot,
          Values.read(object, offset, type),
          0);
    }
  }

  void write(Code code, Object object, long offset, long slot, char type, int name) {
    // A private object's references are followed all the same, to learn what it holds.
    if (sees(object) || Values.isReference(type)) {
      if (writes.size() < MOST_ACCESSES) {
        writes.add(code, object, offset, slot, type, name);
      } else {
        blind(code, Unknowns.TOO_LONG);
      }
    }
  }

  void update(Code code, Object object, long slot, int name, int operation, long value) {
    if (sees(object)) {
      emit(Records.UPDATE, code, System.identityHashCode(object), name, slot, value, operation);
    }
  }

  void opaque(Code code, Object object, long slot, int name) {
    if (sees(object)) {
      emit(Records.OPAQUE, code, System.identityHashCode(object), name, slot, 0, 0);
    }
  }

  /** Called once the write has been made. */
  void written(Code code, Object object, long offset, long slot, char type, int name, long old) {
    if (Values.isReference(type)) {
      fresh.stored(object, Memory.UNSAFE.getReference(object, offset));
    }
    if (sees(object)) {
      emit(
          Records.WRITE,
          code,
          System.identityHashCode(object),
          name,
          slot,
          Values.read(object, offset, type),
          old);
    }
  }

  /**
   * With all accesses recorded, a volatile or atomic one is order between threads.
   *
   * @return whether it is also an access, which it is only inside a section
   */
  boolean order(Object object, long slot, boolean reads, boolean writes) {
    if (!Switches.allAccesses) {
      return true;
    }
    long token = Tokens.ofVariable(System.identityHashCode(object), slot);
    if (writes) {
      // An await follows only the latest signal, so each writer carries on the earlier ones.
      memoryOrder(Records.AWAIT, token);
      memoryOrder(Records.SIGNAL, token);
    }
    awaitedVariable = reads ? token : 0;
    return depth > 0;
  }

  private void memoryOrder(int type, long token) {
    Backlog.await(log);
    log.timed(
        Records.header(type, Records.MEMORY_ORDER, 0),
        System.nanoTime(),
        token,
        0,
        log.sections,
        0,
        null);
  }

  /** Finishes the accesses of the previous instruction, unless that is a call still running. */
  @DontInline
  public void flush() {
    if (call.hiddenBy == null) {
      writes.finish(this);
      long token = awaitedVariable;
      if (token != 0) {
        awaitedVariable = 0;
        memoryOrder(Records.AWAIT, token);
      }
    }
  }

  public void emit(
      int type, Code code, int object, int name, long slot, long value, long previous) {
    boolean complete = Switches.window == Switches.COMPLETE;
    if (blindness != null && (type == Records.READ || --writesLeft < 0)) {
      return;
    }
    if (depth > 0 && ++accesses > (complete ? MOST_ACCESSES_WHEN_COMPLETE : MOST_ACCESSES)) {
      blind(code, Unknowns.TOO_LONG);
    }
    if (Backlog.isFull()) {
      if (complete) {
        Backlog.awaitQuietly(log);
      } else {
        blind(code, Unknowns.TOO_LONG);
      }
    }
    long location = (long) name << 32 | object;
    log.buffer.add(
        Records.header(type, 0, code.id), location, slot, value, previous, takeSteps(), null);
  }

  long takeSteps() {
    long taken = steps;
    steps = 0;
    return taken;
  }

  /** Marks the open sections unknown. What they do next is still recorded, as evidence. */
  public void unknown(@Nullable Code code, String reason) {
    if (depth > 0 && !saidUnknown) {
      saidUnknown = true;
      log.buffer.add(
          Records.header(Records.UNKNOWN, 0, code == null ? 0 : code.id), 0, 0, 0, 0, 0, reason);
    }
  }

  /** As {@link #unknown}, where the rest of the section is not worth its records. */
  void blind(Code code, String reason) {
    unknown(code, reason);
    if (depth > 0 && blindness == null) {
      blindness = reason;
      writesLeft = WRITES_WHEN_BLIND;
    }
  }

  public boolean isBlind() {
    return blindness != null;
  }
}
