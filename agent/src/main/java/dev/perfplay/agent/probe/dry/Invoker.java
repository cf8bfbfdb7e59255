package dev.perfplay.agent.probe.dry;

import dev.perfplay.agent.probe.access.CallCost;
import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.agent.probe.access.Model;
import dev.perfplay.agent.probe.access.TracedSections;
import dev.perfplay.agent.probe.access.Tracer;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** Calls, returns and throws. Each gives the frame that runs next, or null after the first one. */
final class Invoker {
  private static final int DEEPEST = 1000;

  int calls;

  private final Tracer tracer;
  private final Heap heap;
  private final Linker linker;
  private final LockCalls locks;
  private final Selector selector;
  private final Veils veils;
  private final Builtins builtins;

  Invoker(Tracer tracer, Heap heap, Linker linker, LockCalls locks, long lead) {
    this.tracer = tracer;
    this.heap = heap;
    this.linker = linker;
    this.locks = locks;
    this.selector = new Selector(linker);
    this.veils = new Veils(tracer, heap, linker);
    this.builtins = new Builtins(heap, linker, lead);
  }

  Frame call(Frame caller, Instruction call) {
    calls++;
    Code code = call.code();
    int first = caller.drop(call.operand);
    Object receiver = call.opcode == Opcodes.INVOKESTATIC ? null : caller.objectAt(first);
    boolean virtual = receiver != null && call.opcode != Opcodes.INVOKESPECIAL;
    Target target =
        selector.select(
            caller, call, virtual && receiver != null ? Closure.classOf(receiver) : null);
    if (caller.caller == null && target.model != Model.LOCKS && code.update == Code.NO_UPDATE) {
      TracedSections.bracket(tracer, code, true);
    }
    switch (target.handler) {
      case Target.INTERPRETED -> {
        Frame callee = enter(caller, bodyOf(target), 0, call.operand);
        veils.enter(caller, callee, target, code);
        return callee;
      }
      case Target.LAMBDA -> {
        return callLambda(caller, target, call.operand - 1);
      }
      case Target.REFLECTIVE -> {
        Body bridge = new Reflective(heap, linker).bridge(code, target, caller.objectAt(first));
        Frame callee = enter(caller, bridge, 0, call.operand);
        callee.reflective = true;
        return callee;
      }
      case Target.BUILT_IN -> spend(caller, builtins.call(caller, target, code));
      case Target.RAW -> {
        new RawCalls(heap, linker, caller, call).call(target);
        spend(caller, CallCost.TRIVIAL);
      }
      case Target.LOCK -> locks.call(caller, target);
      default -> throw Stop.atCall(target.declaring, target.name);
    }
    endCall(caller);
    return caller;
  }

  Frame callBridge(Frame caller, Instruction call) {
    caller.drop(call.operand);
    return enterBridge(caller, call.bridge(), 0, call.operand);
  }

  @Nullable Frame returns(Frame callee, int slots) {
    veils.leave(callee);
    Frame caller = callee.caller;
    if (caller != null) {
      callee.copy(callee.drop(slots), caller, caller.top, slots);
      caller.top += slots;
      endCall(caller);
    }
    return caller;
  }

  @Nullable Frame unwind(Frame thrower, Object thrown) {
    for (Frame frame = thrower; frame != null; frame = frame.caller) {
      for (Body.Handler handler : frame.body.handlers) {
        if (frame.next > handler.from() && frame.next <= handler.to() && takes(handler, thrown)) {
          frame.next = handler.target();
          frame.top = 0;
          frame.pushReference(thrown);
          return frame;
        }
      }
      if (frame.reflective) {
        throw Stop.because("a call by reflection threw");
      }
      veils.leave(frame);
      if (frame.caller != null) {
        endCall(frame.caller);
      }
    }
    return null;
  }

  /** By name, since a handler's class need not have been loaded. */
  private static boolean takes(Body.Handler handler, Object thrown) {
    Class<?> type = thrown.getClass();
    while (type != null && !type.getName().equals(handler.type())) {
      type = type.getSuperclass();
    }
    return type != null || handler.type().isEmpty();
  }

  private Frame callLambda(Frame caller, Target target, int slots) {
    Object lambda = caller.objectAt(caller.top++);
    Frame callee;
    if (lambda instanceof Closure closure) {
      Body bridge = closure.captured.body;
      callee = enterBridge(caller, bridge, closure.slots, slots);
      closure.captured.copy(bridge.firstLocal, callee, bridge.firstLocal, closure.slots);
    } else {
      int captured = 0;
      for (FieldLink field : target.captured) {
        captured += Frame.slotsOf(field.type);
      }
      callee = enterBridge(caller, bodyOf(target), captured, slots);
      callee.top = callee.body.firstLocal;
      for (FieldLink field : target.captured) {
        heap.read(callee, null, lambda, field);
        callee.push(field.type, heap.number, heap.reference);
      }
      callee.top = 0;
    }
    caller.top--;
    return callee;
  }

  /** A bridge is no call of its own, so it is as veiled as its caller. */
  private static Frame enterBridge(Frame caller, Body bridge, int firstSlot, int slots) {
    Frame callee = enter(caller, bridge, firstSlot, slots);
    callee.veil = caller.veil;
    callee.callsBack = caller.callsBack;
    return callee;
  }

  /** Takes the slots just above the caller's stack as locals, from {@code firstSlot} on. */
  private static Frame enter(Frame caller, Body body, int firstSlot, int slots) {
    if (caller.depth == DEEPEST) {
      throw Stop.because("its calls went too deep");
    }
    Frame callee = new Frame(body, caller);
    caller.copy(caller.top, callee, body.firstLocal + firstSlot, slots);
    return callee;
  }

  private Body bodyOf(Target target) {
    Body body = target.body;
    if (body == null) {
      body = target.body = linker.image(target.declaring).body(target.name, target.descriptor);
    }
    return body;
  }

  private void spend(Frame frame, long steps) {
    if (frame.veil == null) {
      tracer.steps += steps;
    } else {
      frame.veil.steps += steps;
    }
  }

  private void endCall(Frame caller) {
    Code code = caller.caller == null ? caller.current().code : null;
    if (code != null) {
      TracedSections.bracket(tracer, code, false);
    }
  }
}
