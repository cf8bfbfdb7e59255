package dev.perfplay.agent.instrument;

import dev.perfplay.agent.probe.AccessProbes;
import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.agent.probe.access.Models;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** The access probes before and after one call. */
final class CallProbes {
  private static final String OBJECT = "Ljava/lang/Object;";

  private CallProbes() {}

  static void describe(MethodInsnNode call, Code code) {
    boolean isStatic = call.getOpcode() == Opcodes.INVOKESTATIC;
    boolean constructs = call.name.equals("<init>");
    code.owner = call.owner.replace('/', '.');
    code.name = call.name;
    code.descriptor = call.desc;
    code.dispatch =
        constructs
            ? Code.CONSTRUCTOR
            : isStatic
                ? Code.STATIC
                : call.getOpcode() == Opcodes.INVOKESPECIAL ? Code.SPECIAL : Code.VIRTUAL;
    code.update = Update.isAtomicAdd(call) ? Code.ADD : Code.NO_UPDATE;
  }

  static void probe(Editor editor, MethodInsnNode call, Code code) {
    describe(call, code);
    boolean isStatic = code.dispatch == Code.STATIC;
    boolean constructs = code.dispatch == Code.CONSTRUCTOR;
    boolean passesAll =
        Models.needsArguments(code.owner)
            || call.desc.lastIndexOf('[', call.desc.indexOf(')')) >= 0;

    Spill spill = new Spill(editor, isStatic && !passesAll ? "()V" : call.desc);
    Bytecode before = new Bytecode();
    spill.store(before);
    if (passesAll) {
      pass(before, spill);
    }
    if (!isStatic) {
      // A constructor's copy stays on the stack, and is initialised along with the original.
      before.op(Opcodes.DUP);
    }
    if (isStatic || constructs) {
      before.pushClass(call.owner);
    }
    if (spill.types.length > 0 && Bytecode.isReference(spill.types[0])) {
      before.load(spill.locals[0]);
    } else {
      before.op(Opcodes.ACONST_NULL);
    }
    spill.reload(CodeTable.probe(before, "call", OBJECT + OBJECT, code));
    editor.before(call, before);

    Bytecode after = new Bytecode();
    if (!constructs) {
      after.op(mayAllocate(call) ? Opcodes.DUP : Opcodes.ACONST_NULL);
    }
    editor.after(call, CodeTable.probe(after, "returned", OBJECT, code));
  }

  static void describe(InvokeDynamicInsnNode call, Code code) {
    code.owner = call.bsm.getOwner().replace('/', '.');
    code.name = call.name;
    code.descriptor = call.desc;
    code.dispatch =
        switch (code.owner) {
          case "java.lang.invoke.LambdaMetafactory" -> Code.LAMBDA;
          case "java.lang.invoke.StringConcatFactory" -> Code.CONCAT;
          case "java.lang.runtime.ObjectMethods" -> Code.RECORD_METHOD;
          case "java.lang.runtime.SwitchBootstraps" -> Code.PURE_DYNAMIC;
          default -> Code.OTHER_DYNAMIC;
        };
    if (code.dispatch == Code.RECORD_METHOD) {
      code.components = referenceComponents(call);
    }
  }

  static void probe(Editor editor, InvokeDynamicInsnNode call, Code code) {
    describe(call, code);
    Spill spill = new Spill(editor, call.desc);
    Bytecode before = new Bytecode();
    spill.store(before);
    pass(before, spill);
    spill.reload(
        CodeTable.probe(
            before.op(Opcodes.ACONST_NULL, Opcodes.ACONST_NULL), "call", OBJECT + OBJECT, code));
    editor.before(call, before);
    editor.after(
        call, CodeTable.probe(new Bytecode().op(Opcodes.ACONST_NULL), "returned", OBJECT, code));
  }

  private static void pass(Bytecode code, Spill spill) {
    for (int i = 0; i < spill.types.length; i++) {
      Type type = spill.types[i];
      if (Bytecode.isReference(type)) {
        code.load(spill.locals[i]).call(AccessProbes.class, "argument", '(' + OBJECT + ")V");
        continue;
      }
      if (type.getSort() == Type.FLOAT || type.getSort() == Type.DOUBLE) {
        code.op(Opcodes.LCONST_0);
      } else if (type.getSort() == Type.LONG) {
        code.load(type, spill.locals[i]);
      } else {
        code.load(type, spill.locals[i]).op(Opcodes.I2L);
      }
      code.call(AccessProbes.class, "argument", "(J)V");
    }
  }

  private static boolean mayAllocate(MethodInsnNode call) {
    Type result = Type.getReturnType(call.desc);
    return result.getSort() == Type.ARRAY
        || (result.getSort() == Type.OBJECT
            && (call.name.equals("clone")
                || call.name.equals("newInstance")
                || call.name.startsWith("allocate")));
  }

  private static String[] referenceComponents(InvokeDynamicInsnNode call) {
    List<String> names = new ArrayList<>();
    for (Object argument : call.bsmArgs) {
      if (argument instanceof Handle getter
          && getter.getTag() == Opcodes.H_GETFIELD
          && getter.getDesc().startsWith("L")) {
        names.add(getter.getName());
      }
    }
    return names.toArray(new String[0]);
  }
}
