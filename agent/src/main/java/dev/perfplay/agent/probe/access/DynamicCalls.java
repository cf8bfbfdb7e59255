package dev.perfplay.agent.probe.access;

import dev.perfplay.agent.probe.Memory;

/** The models of the {@code invokedynamic} calls that compilers emit. */
final class DynamicCalls {
  private DynamicCalls() {}

  static void call(Tracer tracer, Code code) {
    OpenCall call = tracer.call;
    boolean modelled = true;
    if (code.dispatch == Code.LAMBDA) {
      // What a lambda captures goes wherever the lambda does, unseen.
      for (int i = 0; i < call.arguments; i++) {
        tracer.fresh.stored(null, call.reference(i));
      }
    } else if (code.dispatch == Code.CONCAT) {
      for (int i = 0; i < call.arguments; i++) {
        modelled &= ValueCalls.stringify(tracer, code, call.reference(i));
      }
    } else if (code.dispatch == Code.RECORD_METHOD) {
      modelled = recordMethod(tracer, code);
    } else if (code.dispatch == Code.OTHER_DYNAMIC) {
      tracer.unknown(code, "it made a dynamic call, linked by " + code.owner);
      modelled = false;
    }
    if (modelled) {
      call.hide(code, code.dispatch == Code.LAMBDA ? CallCost.TRIVIAL : CallCost.LINEAR, null);
    }
  }

  /**
   * A record's {@code hashCode}, {@code equals} or {@code toString} asks each component the same.
   */
  private static boolean recordMethod(Tracer tracer, Code code) {
    Object record = tracer.call.reference(0);
    String[] components = code.components;
    if (record == null || components == null) {
      return true;
    }
    String descriptor = "(" + code.descriptor.substring(code.descriptor.indexOf(';') + 1);
    tracer.call.dropArguments();
    boolean modelled = true;
    for (String component : components) {
      Object value = Memory.reference(record, component);
      if (value != null && !ValueCalls.isValue(tracer, code, value)) {
        modelled &=
            Calls.indirect(
                tracer, code, value.getClass(), Code.VIRTUAL, code.name, descriptor, value, null);
      }
    }
    return modelled;
  }
}
