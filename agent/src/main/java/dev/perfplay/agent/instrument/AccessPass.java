package dev.perfplay.agent.instrument;

import dev.perfplay.agent.probe.AccessProbes;
import dev.perfplay.agent.probe.access.Code;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Probes a method's accesses, calls, loops and returns. It adds no branch, and so no frame. */
final class AccessPass {
  private static final String OBJECT = "Ljava/lang/Object;";

  private final Editor editor;
  private final CodeTable table;
  private final Map<AbstractInsnNode, Update> updatesByStore = new HashMap<>();
  private final Set<AbstractInsnNode> readsOfUpdates = new HashSet<>();
  private final Set<LabelNode> passed = new HashSet<>();
  private int line;
  private int weight;

  /** In a constructor, the constructor calls still to come before {@code this} is initialised. */
  private int uninitialised;

  AccessPass(Editor editor, CodeTable table) {
    this.editor = editor;
    this.table = table;
    this.uninitialised = editor.method.name.equals("<init>") ? 1 : 0;
  }

  void apply() {
    editor.allowClassConstants();
    editor.hasAccessProbes = true;
    AbstractInsnNode[] original = editor.code.toArray();
    ComputingLoops computing = new ComputingLoops(editor);
    for (AbstractInsnNode node : original) {
      Update update = Bytecode.isStore(node.getOpcode()) ? Update.endingAt(node) : null;
      if (update != null) {
        updatesByStore.put(node, update);
        readsOfUpdates.add(update.read());
      }
    }
    for (AbstractInsnNode node : original) {
      if (node instanceof LineNumberNode number) {
        line = number.line;
      } else if (node instanceof LabelNode label) {
        passed.add(label);
      } else if (node.getOpcode() >= 0) {
        weight++;
        if (computing.endsAt(node)) {
          weight = 0;
        } else if (!readsOfUpdates.contains(node)) {
          probe(node, node.getOpcode());
        }
      }
    }
    computing.count();
  }

  private void probe(AbstractInsnNode node, int opcode) {
    if (node instanceof FieldInsnNode field) {
      probeField(field, opcode);
    } else if (node instanceof MethodInsnNode call) {
      if (uninitialised > 0 && call.name.equals("<init>")) {
        uninitialised--;
      }
      CallProbes.probe(editor, call, describe(node));
    } else if (node instanceof InvokeDynamicInsnNode call) {
      CallProbes.probe(editor, call, describe(node));
    } else if (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD) {
      editor.before(
          node,
          CodeTable.probe(new Bytecode().op(Opcodes.DUP2), "load", OBJECT + 'I', describe(node)));
    } else if (Bytecode.isElementStore(opcode)) {
      // array, index, value → array, index, value, array, index
      Bytecode copy =
          opcode == Opcodes.LASTORE || opcode == Opcodes.DASTORE
              ? new Bytecode().op(Opcodes.DUP2_X2, Opcodes.POP2, Opcodes.DUP2_X2)
              : new Bytecode().op(Opcodes.DUP_X2, Opcodes.POP, Opcodes.DUP2_X1);
      editor.before(node, CodeTable.probe(copy, "store", OBJECT + 'I', describe(node)));
    } else if (opcode == Opcodes.NEWARRAY
        || opcode == Opcodes.ANEWARRAY
        || opcode == Opcodes.MULTIANEWARRAY) {
      editor.after(
          node,
          new Bytecode()
              .op(Opcodes.DUP)
              .call(AccessProbes.class, "allocated", '(' + OBJECT + ")V"));
    } else if (opcode == Opcodes.NEW && uninitialised > 0) {
      uninitialised++;
    } else if (Bytecode.isReturn(node)) {
      editor.before(node, CodeTable.probe(new Bytecode(), "leave", "", describe(node)));
    } else if (node instanceof JumpInsnNode jump
        && opcode != Opcodes.JSR
        && passed.contains(jump.label)) {
      editor.before(node, CodeTable.probe(new Bytecode(), "loop", "", describe(node)));
    }
  }

  private void probeField(FieldInsnNode field, int opcode) {
    Code code = describe(field);
    code.owner = field.owner.replace('/', '.');
    code.name = field.name;
    code.descriptor = field.desc;
    boolean own = field.owner.equals(editor.owner.name);
    boolean initialising = own && editor.method.name.equals("<clinit>");
    Bytecode probe = new Bytecode();
    if (opcode == Opcodes.GETFIELD) {
      CodeTable.probe(probe.op(Opcodes.DUP), "getField", OBJECT, code);
    } else if (opcode == Opcodes.GETSTATIC) {
      code.constant = initialising || (own && isFinal(field.name));
      CodeTable.probe(probe.pushClass(field.owner), "getStatic", OBJECT, code);
    } else if (opcode == Opcodes.PUTSTATIC) {
      if (!initialising) {
        CodeTable.probe(probe.pushClass(field.owner), "putStatic", OBJECT, code);
      } else if (Bytecode.isReference(Type.getType(field.desc))) {
        probe.op(Opcodes.DUP).call(AccessProbes.class, "published", '(' + OBJECT + ")V");
      }
    } else if (own && uninitialised > 0) {
      // An uninitialised object cannot be passed to a probe. A final field can only be its own.
      if (!isFinal(field.name) && !storesIntoThis(field)) {
        CodeTable.probe(probe, "unseen", "", code);
      }
    } else {
      // object, value → object, value, object
      if (Type.getType(field.desc).getSize() == 2) {
        probe.op(Opcodes.DUP2_X1, Opcodes.POP2, Opcodes.DUP_X2);
      } else {
        probe.op(Opcodes.DUP2, Opcodes.POP);
      }
      CodeTable.probe(probe, "putField", OBJECT, code);
    }
    editor.before(field, probe);
  }

  private Code describe(AbstractInsnNode node) {
    Code code = table.add(editor, line);
    code.weight = weight;
    weight = 0;
    editor.probed.put(node, code);
    Update update = updatesByStore.get(node);
    if (update != null) {
      code.update = update.op().ordinal();
      Bytecode copy =
          update.wide()
              ? new Bytecode().op(Opcodes.DUP2)
              : new Bytecode().op(Opcodes.DUP, Opcodes.I2L);
      editor.before(update.operation(), copy.call(AccessProbes.class, "operand", "(J)V"));
    }
    return code;
  }

  private boolean isFinal(String name) {
    for (FieldNode field : editor.owner.fields) {
      if (field.name.equals(name)) {
        return (field.access & Opcodes.ACC_FINAL) != 0;
      }
    }
    return false;
  }

  private static boolean storesIntoThis(FieldInsnNode store) {
    AbstractInsnNode value = store.getPrevious();
    return value != null
        && value.getOpcode() >= Opcodes.ACONST_NULL
        && value.getOpcode() <= Opcodes.ALOAD
        && value.getPrevious() instanceof VarInsnNode object
        && object.var == 0;
  }
}
