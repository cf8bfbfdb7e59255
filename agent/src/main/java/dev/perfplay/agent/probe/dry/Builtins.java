package dev.perfplay.agent.probe.dry;

import dev.perfplay.agent.probe.access.CallCost;
import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.agent.probe.access.Values;
import java.lang.ref.Reference;
import java.time.Instant;
import java.util.Set;
import jdk.internal.misc.VM;

/** Stands in for the JDK's native methods that only compute or ask. */
final class Builtins {
  private static final Set<String> NATIVES =
      Set.of(
          "java.lang.Object#getClass",
          "java.lang.Object#hashCode",
          "java.lang.Object#clone",
          "java.lang.System#identityHashCode",
          "java.lang.System#arraycopy",
          "java.lang.System#nanoTime",
          "java.lang.System#currentTimeMillis",
          "jdk.internal.misc.VM#getNanoTimeAdjustment",
          "java.lang.Runtime#availableProcessors",
          "java.lang.String#intern",
          "java.lang.Thread#currentThread",
          "java.lang.Thread#currentCarrierThread",
          "java.lang.Throwable#fillInStackTrace",
          "java.lang.Float#floatToRawIntBits",
          "java.lang.Float#intBitsToFloat",
          "java.lang.Double#doubleToRawLongBits",
          "java.lang.Double#longBitsToDouble",
          "java.lang.ref.Reference#refersTo0",
          "java.lang.ref.Reference#get0",
          "java.lang.reflect.Array#newArray",
          "java.lang.reflect.Array#getLength",
          "java.security.AccessController#ensureMaterializedForStackWalk",
          "jdk.internal.reflect.Reflection#getCallerClass");

  private static final Set<String> FUNCTIONS =
      Set.of("sqrt", "sin", "cos", "tan", "log", "log10", "exp", "pow");

  private final Heap heap;
  private final Linker linker;
  private final Copies copies;

  /** How much later the real section will read the clock. What expires meanwhile must be seen. */
  private final long lead;

  Builtins(Heap heap, Linker linker, long lead) {
    this.heap = heap;
    this.linker = linker;
    this.copies = new Copies(heap, linker);
    this.lead = lead;
  }

  static boolean has(String key, String descriptor, boolean isNative) {
    return (isNative && NATIVES.contains(key))
        || isFence(key)
        || isFunction(key)
        || ClassCalls.has(key, descriptor);
  }

  private static boolean isFence(String key) {
    return key.endsWith("Fence") && (key.contains("Unsafe#") || key.contains("VarHandle#"));
  }

  private static boolean isFunction(String key) {
    return (key.startsWith("java.lang.Math#") || key.startsWith("java.lang.StrictMath#"))
        && FUNCTIONS.contains(key.substring(key.indexOf('#') + 1));
  }

  /** Takes the arguments from just above the stack, and gives the call's steps. */
  long call(Frame frame, Target target, Code code) {
    int at = frame.top;
    if (target.declaring == Class.class || target.declaring == ClassLoader.class) {
      return new ClassCalls(heap, linker, copies).call(frame, target);
    } else if (target.declaring == Math.class || target.declaring == StrictMath.class) {
      frame.pushDouble(function(frame, target.name));
      return target.steps;
    }
    switch (target.name) {
      case "arraycopy" -> {
        return CallCost.linearSteps(copies.arrayCopy(frame, code));
      }
      case "clone" -> {
        return CallCost.linearSteps(copies.cloneOf(frame, code));
      }
      case "getClass" -> {
        if (frame.objectAt(at) instanceof Closure) {
          throw Stop.atCall(Object.class, target.name);
        }
        frame.pushReference(frame.objectAt(at).getClass());
      }
      case "hashCode", "identityHashCode" ->
          frame.pushInt(System.identityHashCode(frame.references[at]));
      case "nanoTime" -> frame.pushLong(System.nanoTime() + lead);
      case "currentTimeMillis" -> frame.pushLong(Instant.now().plusNanos(lead).toEpochMilli());
      case "getNanoTimeAdjustment" -> {
        long adjustment = VM.getNanoTimeAdjustment(frame.numbers[at + 1]);
        frame.pushLong(adjustment == -1 ? -1 : adjustment + lead);
      }
      case "availableProcessors" -> frame.pushInt(Runtime.getRuntime().availableProcessors());
      case "intern" -> frame.pushReference(copies.text(frame.objectAt(at)).intern());
      case "currentThread", "currentCarrierThread" -> frame.pushReference(Thread.currentThread());
      case "refersTo0", "get0" -> {
        Object referent =
            heap.peekReference(frame.objectAt(at), linker.field(Reference.class, "referent"));
        boolean refers = target.result == 'Z' && referent == frame.references[at + 1];
        frame.push(target.result, refers ? 1 : 0, referent);
      }
      case "newArray" ->
          frame.pushReference(
              heap.allocateArray((Class<?>) frame.objectAt(at), (int) frame.numbers[at + 1]));
      case "getLength" -> frame.pushInt(Values.length(frame.objectAt(at)));
      case "getCallerClass" -> {
        if (frame.caller == null) {
          throw Stop.atCall(target.declaring, target.name);
        }
        frame.pushReference(frame.caller.body.owner.type);
      }
      // The rest give back their first argument as it is, or nothing.
      default -> frame.top += target.result == 'V' ? 0 : Frame.slotsOf(target.result);
    }
    return CallCost.TRIVIAL;
  }

  private static double function(Frame frame, String name) {
    double x = Double.longBitsToDouble(frame.numbers[frame.top + 1]);
    return switch (name) {
      case "sqrt" -> Math.sqrt(x);
      case "sin" -> Math.sin(x);
      case "cos" -> Math.cos(x);
      case "tan" -> Math.tan(x);
      case "log" -> Math.log(x);
      case "log10" -> Math.log10(x);
      case "exp" -> Math.exp(x);
      default -> Math.pow(x, Double.longBitsToDouble(frame.numbers[frame.top + 3]));
    };
  }
}
