package dev.perfplay.agent.probe.dry;

import dev.perfplay.agent.probe.RuntimeProbes;
import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.agent.probe.dry.ClassImage.Member;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import org.objectweb.asm.Opcodes;

/** Turns a call of reflection into a bridge to the member that it names. */
final class Reflective {
  private final Heap heap;
  private final Linker linker;

  Reflective(Heap heap, Linker linker) {
    this.heap = heap;
    this.linker = linker;
  }

  static boolean handles(Class<?> owner, String name, String descriptor) {
    if (owner == Field.class) {
      return descriptor.startsWith("(Ljava/lang/Object;")
          && (name.startsWith("get") || name.startsWith("set"));
    }
    return owner == Method.class
        ? name.equals("invoke")
        : name.equals("newInstance") && (owner == Constructor.class || owner == Class.class);
  }

  Body bridge(Code call, Target target, Object mirror) {
    if (mirror instanceof Class<?> type) {
      return bridge(call, type, Opcodes.H_NEWINVOKESPECIAL, "<init>", "()V");
    }
    // The dry run may have made the mirror, so its methods cannot be called.
    Class<?> owner = (Class<?>) part(mirror, "clazz");
    if (mirror instanceof Constructor<?>) {
      return bridge(
          call, owner, Opcodes.H_NEWINVOKESPECIAL, "<init>", descriptor(mirror, void.class));
    }
    String name = (String) part(mirror, "name");
    boolean isStatic =
        Modifier.isStatic(
            (int) heap.peekNumber(mirror, linker.field(mirror.getClass(), "modifiers")));
    if (mirror instanceof Method) {
      int kind = isStatic ? Opcodes.H_INVOKESTATIC : Opcodes.H_INVOKEVIRTUAL;
      return bridge(
          call, owner, kind, name, descriptor(mirror, (Class<?>) part(mirror, "returnType")));
    }
    int kind =
        target.name.startsWith("get")
            ? isStatic ? Opcodes.H_GETSTATIC : Opcodes.H_GETFIELD
            : isStatic ? Opcodes.H_PUTSTATIC : Opcodes.H_PUTFIELD;
    return bridge(call, owner, kind, name, ((Class<?>) part(mirror, "type")).descriptorString());
  }

  private Body bridge(Code call, Class<?> owner, int kind, String name, String descriptor) {
    return linker
        .image(owner)
        .reflectiveBridge(call, new Member(kind, owner.getName(), name, descriptor));
  }

  private String descriptor(Object executable, Class<?> result) {
    return RuntimeProbes.descriptor((Class<?>[]) part(executable, "parameterTypes"), result);
  }

  private Object part(Object mirror, String field) {
    Object part = heap.peekReference(mirror, linker.field(mirror.getClass(), field));
    if (part == null) {
      throw Stop.atFault();
    }
    return part;
  }
}
