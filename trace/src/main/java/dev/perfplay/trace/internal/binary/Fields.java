package dev.perfplay.trace.internal.binary;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.UpdateOp;
import dev.perfplay.trace.WaitReason;
import dev.perfplay.trace.WindowKind;
import dev.perfplay.trace.internal.BadTrace;
import dev.perfplay.trace.internal.Limits;

/**
 * The fields of an event after its type and time: a mask, then one varint for each bit in it. A
 * field that is zero has no bit, and the commonest seven come first so that the mask is one byte.
 */
final class Fields {
  private static final int TARGET = 1;
  private static final int NAME = 1 << 1;
  private static final int SITE = 1 << 2;
  private static final int WAITED = 1 << 3;
  private static final int SLOT = 1 << 4;
  private static final int VALUE = 1 << 5;
  private static final int STEPS = 1 << 6;
  private static final int STACK = 1 << 7;
  private static final int PREVIOUS = 1 << 8;
  private static final int COUNT = 1 << 9;
  private static final int FLAGS = 1 << 10;
  private static final int OP = 1 << 11;
  private static final int REASON = 1 << 12;
  private static final int WINDOW = 1 << 13;
  private static final int KNOWN_BITS = 14;

  private static final UpdateOp[] OPS = UpdateOp.values();
  private static final WaitReason[] REASONS = WaitReason.values();
  private static final WindowKind[] WINDOWS = WindowKind.values();

  private Fields() {}

  /** The target is stored as its distance from the last one of the run. */
  static void write(Event event, long lastTarget, ByteSink out) {
    long waited = Math.max(0, Math.min(Limits.NANOS, event.waited));
    int mask =
        bit(TARGET, event.target)
            | bit(NAME, event.name)
            | bit(SITE, event.site)
            | bit(WAITED, waited)
            | bit(SLOT, event.slot)
            | bit(VALUE, event.value)
            | bit(STEPS, event.steps)
            | bit(STACK, event.stack)
            | bit(PREVIOUS, event.previous)
            | bit(COUNT, event.count)
            | bit(FLAGS, event.flags)
            | bit(OP, event.op.ordinal())
            | bit(REASON, event.reason.ordinal())
            | bit(WINDOW, event.window.ordinal());
    out.putVarint(mask);
    if (event.target != 0) {
      out.putSigned(event.target - lastTarget);
    }
    put(event.name, out);
    put(event.site, out);
    put(waited, out);
    put(event.slot, out);
    put(event.value, out);
    put(event.steps, out);
    if (mask >= STACK) {
      put(event.stack, out);
      put(event.previous, out);
      put(event.count, out);
      put(event.flags, out);
      put(event.op.ordinal(), out);
      put(event.reason.ordinal(), out);
      put(event.window.ordinal(), out);
    }
  }

  /** Sets every field but the type, time and thread. */
  static void read(ByteSource in, long lastTarget, SymbolReader known, Event event)
      throws BadTrace {
    long mask = in.varint();
    event.target = (mask & TARGET) == 0 ? 0 : lastTarget + in.signed();
    event.name = (mask & NAME) == 0 ? 0 : in.below(known.names, "a name");
    event.site = (mask & SITE) == 0 ? 0 : in.below(known.sites, "a site");
    event.waited = (mask & WAITED) == 0 ? 0 : in.varint();
    event.slot = (mask & SLOT) == 0 ? 0 : in.varint();
    event.value = (mask & VALUE) == 0 ? 0 : in.varint();
    event.steps = (mask & STEPS) == 0 ? 0 : in.varint();
    event.stack = (mask & STACK) == 0 ? 0 : in.below(known.stacks, "a stack");
    event.previous = (mask & PREVIOUS) == 0 ? 0 : in.varint();
    event.count = (mask & COUNT) == 0 ? 0 : in.varint();
    event.flags = (mask & FLAGS) == 0 ? 0 : (int) in.varint();
    event.op = UpdateOp.ADD;
    event.reason = WaitReason.OTHER;
    event.window = WindowKind.COMPLETE;
    if (mask >>> Integer.numberOfTrailingZeros(OP) != 0) {
      readRare(in, mask, event);
    }
    if (event.waited < 0 || event.waited > Limits.NANOS) {
      throw new BadTrace("a wait is out of range");
    }
  }

  private static void readRare(ByteSource in, long mask, Event event) throws BadTrace {
    if ((mask & OP) != 0) {
      event.op = OPS[in.below(OPS.length, "an operation")];
    }
    if ((mask & REASON) != 0) {
      int reason = in.below(Integer.MAX_VALUE, "a reason");
      event.reason = reason < REASONS.length ? REASONS[reason] : WaitReason.OTHER;
    }
    if ((mask & WINDOW) != 0) {
      event.window = WINDOWS[in.below(WINDOWS.length, "the kind of a window")];
    }
    skip(in, mask >>> KNOWN_BITS);
  }

  /** Passes over one value for each bit of the mask. */
  static void skip(ByteSource in, long mask) throws BadTrace {
    for (int left = Long.bitCount(mask); left > 0; left--) {
      in.varint();
    }
  }

  private static int bit(int bit, long value) {
    return value == 0 ? 0 : bit;
  }

  private static void put(long value, ByteSink out) {
    if (value != 0) {
      out.putVarint(value);
    }
  }
}
