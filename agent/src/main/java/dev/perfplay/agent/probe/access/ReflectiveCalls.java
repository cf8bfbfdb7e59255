package dev.perfplay.agent.probe.access;

import dev.perfplay.agent.probe.Memory;
import dev.perfplay.agent.probe.RuntimeProbes;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;

/** The model of reflection: each call stands for the member that it names. */
final class ReflectiveCalls {
  private ReflectiveCalls() {}

  /** As {@link Calls#apply}. */
  static boolean apply(Tracer tracer, Code code, Callee callee, @Nullable Object member) {
    OpenCall call = tracer.call;
    Object subject = call.reference(0);
    String name = callee.name;
    if (member instanceof Method method && name.equals("invoke")) {
      return invoke(tracer, code, method, subject);
    }
    if (member != null && name.equals("newInstance")) {
      call.dropArguments();
      boolean plain = member instanceof Class<?>;
      Class<?> type = plain ? (Class<?>) member : ((Constructor<?>) member).getDeclaringClass();
      String descriptor =
          plain
              ? "()V"
              : RuntimeProbes.descriptor(((Constructor<?>) member).getParameterTypes(), void.class);
      call.allocates = true;
      return Calls.indirect(tracer, code, type, Code.CONSTRUCTOR, "<init>", descriptor, null, null);
    }
    boolean accesses =
        code.descriptor.startsWith("(Ljava/lang/Object;")
            && RawAccesses.effect(name) != 0
            && !name.equals("getLength");
    if (accesses && member instanceof java.lang.reflect.Field field) {
      field(tracer, code, field, subject);
    } else if (accesses && member == null && subject != null && subject.getClass().isArray()) {
      Instructions.element(tracer, code, subject, (int) call.number(1), name.startsWith("set"));
    }
    call.allocates = name.equals("newInstance") || callee.descriptor.contains(")[");
    return true;
  }

  private static boolean invoke(
      Tracer tracer, Code code, Method method, @Nullable Object receiver) {
    tracer.call.dropArguments();
    boolean isStatic = Modifier.isStatic(method.getModifiers());
    boolean virtual = receiver != null && !isStatic && !Modifier.isPrivate(method.getModifiers());
    Class<?> type = virtual && receiver != null ? receiver.getClass() : method.getDeclaringClass();
    String descriptor =
        RuntimeProbes.descriptor(method.getParameterTypes(), method.getReturnType());
    return Calls.indirect(
        tracer,
        code,
        type,
        Code.STATIC,
        method.getName(),
        descriptor,
        isStatic ? null : receiver,
        null);
  }

  private static void field(
      Tracer tracer, Code code, java.lang.reflect.Field field, @Nullable Object subject) {
    Class<?> owner = field.getDeclaringClass();
    boolean isStatic = Modifier.isStatic(field.getModifiers());
    Object base = isStatic ? owner : subject;
    long offset = Memory.offset(owner, field.getName());
    if (base != null && offset >= 0 && (isStatic || owner.isInstance(base))) {
      char type = field.getType().descriptorString().charAt(0);
      RawAccesses.field(tracer, code, base, offset, type, RawAccesses.effect(code.name));
    }
  }
}
