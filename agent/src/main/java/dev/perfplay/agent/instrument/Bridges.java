package dev.perfplay.agent.instrument;

import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.agent.probe.dry.ClassImage.Member;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Plain bytecode for what the JVM does with method handles or reflection. Only dry runs see it, so
 * it needs no casts and is never verified.
 */
final class Bridges {
  private static final Type OBJECT = Type.getType(Object.class);
  private static final Type OBJECTS = Type.getObjectType("java/util/Objects");
  private static final Type BUILDER = Type.getType(StringBuilder.class);
  private static final char ARGUMENT = 1;
  private static final char CONSTANT = 2;
  private static final int SPARE_STACK = 8;

  private final MethodNode method;
  private final GeneratorAdapter code;
  private final Type[] parameters;

  private Bridges(String descriptor) {
    method = new MethodNode(Opcodes.ACC_STATIC, "bridge", descriptor, null, null);
    method.maxLocals = Decoder.slots(descriptor);
    method.maxStack = SPARE_STACK;
    code = new GeneratorAdapter(method, Opcodes.ACC_STATIC, method.name, descriptor);
    parameters = code.getArgumentTypes();
  }

  /** For a lambda, its method; for any other call, that call. Null if it is not understood. */
  static @Nullable MethodNode dynamic(InvokeDynamicInsnNode call, int dispatch) {
    if (dispatch == Code.LAMBDA && call.bsmArgs[1] instanceof Handle target) {
      String captured = call.desc.substring(0, call.desc.indexOf(')'));
      return lambda(captured + call.bsmArgs[0].toString().substring(1), memberOf(target));
    } else if (dispatch == Code.CONCAT) {
      return new Bridges(call.desc).concatenate(call.bsmArgs);
    }
    return dispatch == Code.RECORD_METHOD && !call.name.equals("toString")
        ? new Bridges(call.desc).onComponents(call.bsmArgs, call.name.equals("equals"))
        : null;
  }

  static MethodNode lambda(String descriptor, Member member) {
    Bridges bridge = new Bridges(descriptor);
    List<Type> needed = bridge.begin(member);
    for (int i = 0; i < needed.size(); i++) {
      bridge.load(i, needed.get(i));
    }
    return bridge.end(member);
  }

  /** Takes the descriptor of {@code invoke}, {@code newInstance} or a field's getter or setter. */
  static MethodNode reflective(String descriptor, Member member) {
    Bridges bridge = new Bridges("(Ljava/lang/Object;" + descriptor.substring(1));
    List<Type> needed = bridge.begin(member);
    int last = bridge.parameters.length - 1;
    int receivers = hasReceiver(member) ? 1 : 0;
    for (int i = 0; i < needed.size(); i++) {
      if (i < receivers || isField(member)) {
        bridge.load(i < receivers ? 1 : last, needed.get(i));
      } else {
        bridge.code.loadArg(last);
        bridge.code.push(i - receivers);
        bridge.code.arrayLoad(OBJECT);
        bridge.convert(OBJECT, needed.get(i));
      }
    }
    return bridge.end(member);
  }

  /** Gives the types of what the member takes. */
  private List<Type> begin(Member member) {
    List<Type> needed = new ArrayList<>(hasReceiver(member) ? List.of(OBJECT) : List.of());
    if (!isField(member)) {
      needed.addAll(List.of(Type.getArgumentTypes(member.descriptor())));
    } else if (member.kind() >= Opcodes.H_PUTFIELD) {
      needed.add(Type.getType(member.descriptor()));
    }
    method.maxStack += 2 * needed.size();
    if (member.kind() == Opcodes.H_NEWINVOKESPECIAL) {
      code.newInstance(Type.getObjectType(member.owner()));
      code.dup();
    }
    return needed;
  }

  private MethodNode end(Member member) {
    convert(use(member), code.getReturnType());
    code.returnValue();
    return method;
  }

  /** Gives the type of what that leaves. */
  private Type use(Member member) {
    int opcode =
        switch (member.kind()) {
          case Opcodes.H_GETFIELD -> Opcodes.GETFIELD;
          case Opcodes.H_GETSTATIC -> Opcodes.GETSTATIC;
          case Opcodes.H_PUTFIELD -> Opcodes.PUTFIELD;
          case Opcodes.H_PUTSTATIC -> Opcodes.PUTSTATIC;
          case Opcodes.H_INVOKESTATIC -> Opcodes.INVOKESTATIC;
          case Opcodes.H_INVOKESPECIAL, Opcodes.H_NEWINVOKESPECIAL -> Opcodes.INVOKESPECIAL;
          default -> Opcodes.INVOKEVIRTUAL;
        };
    if (isField(member)) {
      code.visitFieldInsn(opcode, member.owner(), member.name(), member.descriptor());
      return member.kind() < Opcodes.H_PUTFIELD
          ? Type.getType(member.descriptor())
          : Type.VOID_TYPE;
    }
    code.visitMethodInsn(opcode, member.owner(), member.name(), member.descriptor(), false);
    return member.kind() == Opcodes.H_NEWINVOKESPECIAL
        ? OBJECT
        : Type.getReturnType(member.descriptor());
  }

  private void load(int parameter, Type as) {
    code.loadArg(parameter);
    convert(parameters[parameter], as);
  }

  /** Nothing becomes null, and a result that is not wanted stays on the stack. */
  private void convert(Type from, Type to) {
    if (to.getSort() == Type.VOID || from.equals(to)) {
      return;
    }
    if (Bytecode.isReference(to)) {
      code.valueOf(from);
    } else if (Bytecode.isReference(from)) {
      code.unbox(to);
    } else {
      code.cast(from, to);
    }
  }

  private MethodNode concatenate(Object[] constants) {
    String recipe =
        constants.length == 0
            ? String.valueOf(ARGUMENT).repeat(parameters.length)
            : constants[0].toString();
    code.newInstance(BUILDER);
    code.dup();
    code.invokeConstructor(BUILDER, new Method("<init>", "()V"));
    int argument = 0;
    int constant = 1;
    for (int at = 0; at < recipe.length(); ) {
      int from = at++;
      Type type = Type.getType(String.class);
      if (recipe.charAt(from) == ARGUMENT) {
        type = parameters[argument];
        code.loadArg(argument++);
      } else if (recipe.charAt(from) == CONSTANT) {
        code.push(constants[constant++].toString());
      } else {
        while (at < recipe.length() && recipe.charAt(at) > CONSTANT) {
          at++;
        }
        code.push(recipe.substring(from, at));
      }
      code.invokeVirtual(BUILDER, new Method("append", BUILDER, new Type[] {appendedAs(type)}));
    }
    code.invokeVirtual(BUILDER, new Method("toString", "()Ljava/lang/String;"));
    code.returnValue();
    return method;
  }

  private static Type appendedAs(Type type) {
    return switch (type.getSort()) {
      case Type.BYTE, Type.SHORT -> Type.INT_TYPE;
      case Type.OBJECT, Type.ARRAY -> OBJECT;
      default -> type;
    };
  }

  /** A record's {@code equals} or {@code hashCode}. A box compares and hashes as its value does. */
  private MethodNode onComponents(Object[] constants, boolean equals) {
    Label unequal = new Label();
    if (equals) {
      code.loadArg(1);
      code.instanceOf(parameters[0]);
    } else {
      code.push(0);
    }
    for (Object constant : constants) {
      if (constant instanceof Handle getter && equals) {
        code.ifZCmp(GeneratorAdapter.EQ, unequal);
        component(0, getter);
        component(1, getter);
        code.invokeStatic(OBJECTS, new Method("equals", "(Ljava/lang/Object;Ljava/lang/Object;)Z"));
      } else if (constant instanceof Handle getter) {
        code.push(31);
        code.math(GeneratorAdapter.MUL, Type.INT_TYPE);
        component(0, getter);
        code.invokeStatic(OBJECTS, new Method("hashCode", "(Ljava/lang/Object;)I"));
        code.math(GeneratorAdapter.ADD, Type.INT_TYPE);
      }
    }
    code.returnValue();
    code.mark(unequal);
    code.push(false);
    code.returnValue();
    return method;
  }

  private void component(int parameter, Handle getter) {
    code.loadArg(parameter);
    convert(use(memberOf(getter)), OBJECT);
  }

  private static Member memberOf(Handle handle) {
    return new Member(handle.getTag(), handle.getOwner(), handle.getName(), handle.getDesc());
  }

  private static boolean isField(Member member) {
    return member.kind() <= Opcodes.H_PUTSTATIC;
  }

  private static boolean hasReceiver(Member member) {
    return switch (member.kind()) {
      case Opcodes.H_GETSTATIC,
          Opcodes.H_PUTSTATIC,
          Opcodes.H_INVOKESTATIC,
          Opcodes.H_NEWINVOKESPECIAL ->
          false;
      default -> true;
    };
  }
}
