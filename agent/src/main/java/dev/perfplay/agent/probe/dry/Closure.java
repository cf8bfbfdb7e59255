package dev.perfplay.agent.probe.dry;

import dev.perfplay.agent.probe.Memory;
import dev.perfplay.agent.probe.access.Callee;
import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.agent.probe.access.Lambdas;
import dev.perfplay.agent.probe.dry.ClassImage.Member;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Opcodes;

/** A lambda that a dry run has made, for which there is no class. */
final class Closure {
  private final Class<?> face;
  private final boolean serializable;

  /** What it captured, in the first locals of a frame of its bridge. */
  final Frame captured;

  final int slots;

  /** Takes what it captures off the stack. */
  Closure(Frame frame, Instruction maker, Body bridge, Heap heap) {
    face = Linker.typeOf(frame, maker);
    serializable = maker.serializable;
    captured = new Frame(bridge, null);
    slots = maker.operand;
    frame.copy(frame.drop(slots), captured, bridge.firstLocal, slots);
    heap.made(this);
    for (int i = 0; i < slots; i++) {
      heap.holds(this, captured.references[bridge.firstLocal + i]);
    }
  }

  /** The class by which an object's methods are chosen. */
  static Class<?> classOf(Object object) {
    return object instanceof Closure closure ? closure.face : object.getClass();
  }

  static boolean isInstance(Class<?> type, Object object) {
    return object instanceof Closure closure
        ? type.isAssignableFrom(closure.face)
            || (closure.serializable && type == Serializable.class)
        : type.isInstance(object);
  }

  /** Gives a body to the method of a lambda that the JVM made, whose class has no bytes to read. */
  static void link(Target target, Code call, Linker linker) {
    Class<?> lambda = target.declaring;
    Callee callee = Lambdas.target(lambda);
    ClassImage owner = linker.image(callee.declaring);
    int flags = owner.methods.getOrDefault(callee.name + callee.descriptor, 0);
    // A conversion that the lambda makes cannot be told from one that it refers to.
    if (Lambdas.isBoxing(callee.declaring.getName().replace('.', '/'), callee.name)) {
      throw Stop.atCall(callee.declaring, callee.name);
    }
    StringBuilder descriptor = new StringBuilder("(");
    List<FieldLink> captured = new ArrayList<>();
    for (Field field : lambda.getDeclaredFields()) {
      if (field.getName().equals("arg$" + (captured.size() + 1))) {
        String type = field.getType().descriptorString();
        long offset = Memory.UNSAFE.objectFieldOffset(field);
        captured.add(new FieldLink(lambda, field.getName(), offset, type.charAt(0), 0));
        descriptor.append(type);
      } else if (!Modifier.isStatic(field.getModifiers())) {
        throw Stop.atCall(callee.declaring, callee.name);
      }
    }
    int kind =
        callee.name.equals("<init>")
            ? Opcodes.H_NEWINVOKESPECIAL
            : Modifier.isStatic(flags) ? Opcodes.H_INVOKESTATIC : Opcodes.H_INVOKEVIRTUAL;
    Member member = new Member(kind, callee.declaring.getName(), callee.name, callee.descriptor);
    target.captured = captured;
    target.body = owner.lambdaBridge(call, descriptor + target.descriptor.substring(1), member);
  }
}
