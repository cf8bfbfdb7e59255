package dev.perfplay.agent.probe.dry;

import dev.perfplay.agent.probe.Records;
import dev.perfplay.agent.probe.access.CallCost;
import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.agent.probe.access.Model;
import dev.perfplay.agent.probe.access.Tracer;
import dev.perfplay.agent.probe.access.ValueCalls;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Decides which calls are veiled, and records what their models say. */
final class Veils {
  private static final Class<?> BUILDER = StringBuilder.class.getSuperclass();

  private final Tracer tracer;
  private final Heap heap;
  private final Linker linker;

  Veils(Tracer tracer, Heap heap, Linker linker) {
    this.tracer = tracer;
    this.heap = heap;
    this.linker = linker;
  }

  /** For a frame that has its arguments and is about to run. */
  void enter(Frame caller, Frame callee, Target target, Code call) {
    int model = target.model;
    boolean modelled = model != Model.FOLLOW && model != Model.UNSAFE;
    if (!callee.body.owner.platform) {
      return;
    }
    if (caller.veil != null) {
      callee.veil = modelled || !caller.callsBack ? caller.veil : null;
      callee.callsBack = caller.callsBack && model == Model.VALUES_OR_FOLLOW;
    } else if (model == Model.UNKNOWN || model == Model.VAR_HANDLE) {
      throw Stop.atCall(target.declaring, target.name);
    } else if (call.update != Code.NO_UPDATE) {
      callee.veil = atomicUpdate(call, callee.objectAt(callee.body.firstLocal));
    } else if (modelled) {
      boolean onValues =
          model == Model.VALUES || model == Model.VALUES_OR_FOLLOW || model == Model.COPY_OF;
      Veil veil = new Veil(call, !onValues);
      callee.veil = veil;
      veil.fixedSteps = target.steps;
      if (onValues) {
        callee.callsBack = !takeArguments(callee, target, veil) && model == Model.VALUES_OR_FOLLOW;
      }
    }
  }

  /** For a frame that has returned or thrown. */
  void leave(Frame callee) {
    Veil veil = callee.veil;
    if (veil == null || (callee.caller != null && callee.caller.veil == veil)) {
      return;
    }
    tracer.steps += veil.fixedSteps >= 0 ? veil.fixedSteps : veil.steps;
    Object builder = veil.builder;
    if (builder != null) {
      FieldLink count = linker.field(BUILDER, "count");
      long length = heap.peekNumber(builder, count);
      heap.record(
          Records.WRITE, veil.call, builder, count.name, count.offset, length, veil.oldLength);
    }
  }

  private Veil atomicUpdate(Code call, Object atomic) {
    // Whatever sums an adder reads its base, wherever the count went.
    Class<?> type = atomic.getClass();
    while (type.getClassLoader() != null) {
      type = type.getSuperclass();
    }
    FieldLink field = linker.field(type, atomic instanceof LongAdder ? "base" : "value");
    heap.record(Records.UPDATE, call, atomic, field.name, field.offset, 1, Code.ADD);
    Veil veil = new Veil(call, true);
    veil.fixedSteps = CallCost.TRIVIAL;
    return veil;
  }

  /** Says whether they are all values. */
  private boolean takeArguments(Frame callee, Target target, Veil veil) {
    int slot = callee.body.firstLocal;
    if (target.hasReceiver) {
      Object receiver = callee.objectAt(slot++);
      if (BUILDER.isInstance(receiver) && tracer.sees(receiver)) {
        boolean resets = target.name.equals("setLength") && callee.numbers[slot] == 0;
        useBuilder(veil, receiver, target.name, resets);
      }
    }
    boolean values = true;
    for (int i = 0; i < target.parameters.length(); i++) {
      char type = target.parameters.charAt(i);
      Object argument = type == 'L' || type == '[' ? callee.references[slot] : null;
      slot += Frame.slotsOf(type);
      if (argument != null && argument.getClass().isArray()) {
        veil.arrays.add(argument);
      }
      if (target.model == Model.VALUES_OR_FOLLOW && argument instanceof Object[] elements) {
        for (int element = 0; values && element < elements.length; element++) {
          values = isValue(veil, heap.peekElement(elements, element));
        }
      } else {
        values &= isValue(veil, argument);
      }
    }
    return values;
  }

  private boolean isValue(Veil veil, @Nullable Object object) {
    if (object != null && BUILDER.isInstance(object)) {
      useBuilder(veil, object, "toString", false);
      return true;
    }
    return ValueCalls.isPlainValue(object);
  }

  /** A builder's contents are its {@code count}. */
  private void useBuilder(Veil veil, Object builder, String method, boolean resets) {
    FieldLink count = linker.field(BUILDER, "count");
    long length = heap.peekNumber(builder, count);
    if (!resets) {
      heap.record(Records.READ, veil.call, builder, count.name, count.offset, length, 0);
    }
    if (resets || method.startsWith("append")) {
      veil.builder = builder;
      veil.oldLength = length;
    } else if (!ValueCalls.onlyReadsBuilder(method)) {
      heap.record(Records.OPAQUE, veil.call, builder, count.name, count.offset, 0, 0);
    }
  }
}
