package dev.perfplay.agent.probe.access;

import dev.perfplay.agent.probe.Pauses;
import dev.perfplay.agent.probe.Switches;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;

/** Decides what each call inside a section amounts to. */
final class Calls {
  /** The slot of an opaque access, which stands for all of its object. */
  static final long WHOLE_OBJECT = -1;

  private Calls() {}

  static void call(Tracer tracer, Code code, @Nullable Object receiver, @Nullable Object first) {
    try {
      if (code.dispatch >= Code.LAMBDA) {
        DynamicCalls.call(tracer, code);
      } else if (receiver != null) {
        direct(tracer, code, receiver, first);
      }
    } finally {
      tracer.call.dropArguments();
    }
  }

  private static void direct(Tracer tracer, Code code, Object receiver, @Nullable Object first) {
    boolean hasReceiver = code.dispatch < Code.STATIC;
    Class<?> type = hasReceiver ? receiver.getClass() : (Class<?>) receiver;
    if (code.update != Code.NO_UPDATE && RawAccesses.atomicUpdate(tracer, code, receiver)) {
      tracer.call.hide(code, CallCost.TRIVIAL, receiver);
      return;
    }
    Callee callee = Resolver.of(code, type);
    while (callee.model == Model.PENDING && awaitProbes(tracer)) {
      callee = Resolver.of(code, type);
    }
    if (callee.model != Model.LOCKS) {
      TracedSections.bracket(tracer, code, true);
    }
    if (apply(tracer, code, callee, hasReceiver ? receiver : null, first)) {
      tracer.call.hide(code, callee.steps, receiver);
    }
  }

  /**
   * Records what is known of a call before it runs.
   *
   * @return whether that is all, so that probes inside it are to be ignored
   */
  static boolean apply(
      Tracer tracer, Code code, Callee callee, @Nullable Object receiver, @Nullable Object first) {
    switch (callee.model) {
      case Model.FOLLOW, Model.LOCKS -> {
        return false;
      }
      case Model.ASKS -> {
        return true;
      }
      case Model.VALUES, Model.VALUES_OR_FOLLOW -> {
        return ValueCalls.apply(tracer, code, callee, receiver, first);
      }
      case Model.ARRAY_COPY, Model.CLONE, Model.COPY_OF, Model.ARRAYS, Model.IO, Model.OPAQUE -> {
        if (!hasArguments(tracer, code, callee)) {
          return unknown(tracer, code, Callee.unknown(callee.declaring, callee.name, "indirectly"));
        }
        BulkCalls.apply(tracer, code, callee, receiver, first);
        return true;
      }
      case Model.UNSAFE, Model.VAR_HANDLE -> {
        if (!isDirect(code, callee)
            || receiver == null
            || !RawAccesses.apply(tracer, code, callee, receiver)) {
          return !callee.name.endsWith("Fence")
              && !callee.name.equals("getUnsafe")
              && unknown(
                  tracer,
                  code,
                  Callee.unknown(callee.declaring, callee.name, "which is not modelled"));
        }
        return true;
      }
      case Model.REFLECTION -> {
        return isDirect(code, callee)
            ? ReflectiveCalls.apply(tracer, code, callee, receiver)
            : unknown(tracer, code, Callee.unknown(callee.declaring, callee.name, "indirectly"));
      }
      case Model.INTRINSIC -> {
        expectBody(tracer, code, callee, receiver);
        return false;
      }
      case Model.FORWARDS -> {
        return forward(tracer, code, callee, receiver, first);
      }
      case Model.PENDING -> {
        tracer.blind(code, Unknowns.CATCHING_UP);
        return false;
      }
      default -> {
        return unknown(tracer, code, callee);
      }
    }
  }

  /** Whether the instruction's arguments are the method's, and not those of a lambda before it. */
  static boolean isDirect(Code code, Callee callee) {
    return code.name.equals(callee.name)
        && code.descriptor.equals(callee.descriptor)
        && code.dispatch < Code.LAMBDA;
  }

  private static boolean hasArguments(Tracer tracer, Code code, Callee callee) {
    boolean hasArrays = callee.descriptor.lastIndexOf('[', callee.descriptor.indexOf(')')) >= 0;
    boolean needs = hasArrays || callee.model == Model.ARRAY_COPY;
    return !needs || (isDirect(code, callee) && tracer.call.arguments > 0);
  }

  static boolean unknown(Tracer tracer, Code code, Callee callee) {
    boolean explained = !callee.reason.isEmpty();
    tracer.unknown(
        code,
        (explained
                ? callee
                : Callee.unknown(callee.declaring, callee.name, "which cannot be followed"))
            .reason);
    return false;
  }

  /** As {@link #apply}, for a method that the JDK calls on the instruction's behalf. */
  static boolean indirect(
      Tracer tracer,
      Code code,
      Class<?> type,
      int dispatch,
      String name,
      String descriptor,
      @Nullable Object receiver,
      @Nullable Object first) {
    Callee callee = Resolver.find(type, dispatch, type.getName(), name, descriptor);
    while (callee.model == Model.PENDING && awaitProbes(tracer)) {
      callee = Resolver.find(type, dispatch, type.getName(), name, descriptor);
    }
    return apply(tracer, code, callee, receiver, first);
  }

  private static boolean forward(
      Tracer tracer, Code code, Callee target, @Nullable Object lambda, @Nullable Object first) {
    tracer.call.dropArguments();
    Class<?> owner = target.declaring;
    Object captured = lambda == null ? null : Lambdas.firstCaptured(lambda);
    if (target.name.equals("<init>") || target.name.startsWith("lambda$") || isStatic(target)) {
      return indirect(
          tracer,
          code,
          owner,
          Code.STATIC,
          target.name,
          target.descriptor,
          null,
          captured == null ? first : null);
    }
    // A method reference: its receiver is what it captured, or else the first argument.
    Object receiver = captured != null ? captured : first;
    if (receiver == null || !owner.isInstance(receiver)) {
      return indirect(
          tracer, code, owner, Code.STATIC, target.name, target.descriptor, null, first);
    }
    return indirect(
        tracer,
        code,
        receiver.getClass(),
        Code.VIRTUAL,
        target.name,
        target.descriptor,
        receiver,
        captured != null ? first : null);
  }

  private static boolean isStatic(Callee target) {
    Shape shape =
        Models.isModelled(target.declaring.getName()) ? null : Shapes.need(target.declaring);
    int flags = shape == null ? 0 : shape.methods.getOrDefault(target.name + target.descriptor, 0);
    return Modifier.isStatic(flags) || Modifier.isPrivate(flags);
  }

  private static void expectBody(
      Tracer tracer, Code code, Callee callee, @Nullable Object receiver) {
    OpenCall call = tracer.call;
    call.intrinsic = code;
    call.intrinsicReceiver = receiver;
    call.intrinsicHidesArguments =
        call.arguments == 0
            && callee.descriptor.lastIndexOf(';', callee.descriptor.indexOf(')')) >= 0;
    ArraySnapshot.takeAll(tracer);
  }

  static void returned(Tracer tracer, Code code, @Nullable Object result) {
    OpenCall call = tracer.call;
    boolean hidden = call.hiddenBy == code;
    if (hidden) {
      tracer.steps += call.hiddenSteps(code, result);
      call.hiddenBy = null;
    }
    if (hidden || call.intrinsic == code) {
      ArraySnapshot.compareAll(tracer, code);
    }
    if (call.intrinsic == code) {
      replacedByJit(tracer, code);
    }
    if (result != null
        && tracer.depth > 0
        && (code.dispatch == Code.CONSTRUCTOR || (hidden && call.allocates))) {
      tracer.fresh.add(result);
      tracer.fresh.stored(result, call.copiedFrom);
    }
    call.clear();
    tracer.flush();
    TracedSections.checkHandOver(tracer, code);
    TracedSections.bracket(tracer, code, false);
  }

  private static void replacedByJit(Tracer tracer, Code code) {
    Object receiver = tracer.call.intrinsicReceiver;
    if (tracer.call.intrinsicHidesArguments) {
      tracer.unknown(
          code, "it called " + code.owner + '#' + code.name + ", which the JIT replaced");
    } else if (receiver != null) {
      tracer.opaque(code, receiver, WHOLE_OBJECT, Names.id(receiver.getClass().getName()));
    }
  }

  static boolean awaitProbes(Tracer tracer) {
    if (tracer.patience <= 0 || tracer.isBlind() || Switches.window < Switches.ACCESS) {
      return false;
    }
    long since = System.nanoTime();
    Pauses.nap(tracer.log);
    tracer.patience -= System.nanoTime() - since;
    return true;
  }
}
