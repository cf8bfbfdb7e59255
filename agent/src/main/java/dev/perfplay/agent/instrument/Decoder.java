package dev.perfplay.agent.instrument;

import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.agent.probe.dry.Body;
import dev.perfplay.agent.probe.dry.ClassImage;
import dev.perfplay.agent.probe.dry.Instruction;
import java.lang.invoke.LambdaMetafactory;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Turns a method into the instructions that a dry run interprets, one for each of its own. */
final class Decoder {
  /** By the operand of {@code newarray}, from {@code T_BOOLEAN} on. */
  private static final String PRIMITIVES = "ZCFDBSIJ";

  private final ClassImage owner;
  private final MethodNode method;

  /** Makes the code of an access or a call on a line. */
  private final IntFunction<Code> codes;

  /** For each node, the position of the instruction that it is or that follows it. */
  private final int[] positions;

  private final Instruction[] decoded;
  private int line;

  Decoder(ClassImage owner, MethodNode method, IntFunction<Code> codes) {
    this.owner = owner;
    this.method = method;
    this.codes = codes;
    positions = new int[method.instructions.size()];
    int count = 0;
    for (int i = 0; i < positions.length; i++) {
      positions[i] = count;
      count += method.instructions.get(i).getOpcode() < 0 ? 0 : 1;
    }
    decoded = new Instruction[count];
  }

  /** What a bridge does is put down to the call that it stands for. */
  static Body bridge(ClassImage owner, Code call, MethodNode bridge) {
    return new Decoder(owner, bridge, line -> new Code(call.id, call.methodName, 0, call.line))
        .decode();
  }

  Body decode() {
    for (AbstractInsnNode node : method.instructions) {
      if (node instanceof LineNumberNode number) {
        line = number.line;
      } else if (node.getOpcode() >= 0) {
        decoded[position(node)] = instruction(node, node.getOpcode());
      }
    }
    List<Body.Handler> handlers = new ArrayList<>();
    for (TryCatchBlockNode range : method.tryCatchBlocks) {
      String type = range.type == null ? "" : range.type.replace('/', '.');
      handlers.add(
          new Body.Handler(
              position(range.start), position(range.end), position(range.handler), type));
    }
    return new Body(owner, decoded, handlers, method.maxStack, method.maxLocals);
  }

  private Instruction instruction(AbstractInsnNode node, int opcode) {
    if (opcode >= Opcodes.ICONST_M1 && opcode <= Opcodes.LDC) {
      return constant(valueOf(node, opcode));
    } else if (node instanceof InvokeDynamicInsnNode call) {
      return dynamic(call);
    }
    Instruction instruction = new Instruction(opcode);
    if (node instanceof VarInsnNode local) {
      instruction.operand = method.maxStack + local.var;
    } else if (node instanceof IincInsnNode increment) {
      instruction.operand = method.maxStack + increment.var;
      instruction.number = increment.incr;
    } else if (node instanceof JumpInsnNode jump) {
      instruction.operand = position(jump.label);
    } else if (node instanceof TableSwitchInsnNode table) {
      choose(instruction, table.dflt, table.labels, i -> table.min + i);
    } else if (node instanceof LookupSwitchInsnNode lookup) {
      choose(instruction, lookup.dflt, lookup.labels, lookup.keys::get);
    } else if (node instanceof MethodInsnNode call) {
      instruction.code = codes.apply(line);
      CallProbes.describe(call, instruction.code);
      instruction.operand = slots(call.desc) + (opcode == Opcodes.INVOKESTATIC ? 0 : 1);
    } else if (node instanceof FieldInsnNode || Bytecode.isElementAccess(opcode)) {
      access(node, instruction);
    } else {
      nameType(node, instruction);
    }
    return instruction;
  }

  private void choose(
      Instruction choice, LabelNode otherwise, List<LabelNode> labels, IntFunction<Integer> keys) {
    choice.operand = position(otherwise);
    choice.keys = new int[labels.size()];
    choice.targets = new int[labels.size()];
    for (int i = 0; i < labels.size(); i++) {
      choice.keys[i] = keys.apply(i);
      choice.targets[i] = position(labels.get(i));
    }
  }

  private void access(AbstractInsnNode node, Instruction instruction) {
    Code code = codes.apply(line);
    instruction.code = code;
    if (node instanceof FieldInsnNode field) {
      code.owner = field.owner.replace('/', '.');
      code.name = field.name;
      code.descriptor = field.desc;
      code.constant =
          node.getOpcode() == Opcodes.GETSTATIC
              && code.owner.equals(owner.type.getName())
              && Modifier.isFinal(owner.flagsOfField(field.name));
    }
    Update update = Bytecode.isStore(node.getOpcode()) ? Update.endingAt(node) : null;
    if (update != null) {
      code.update = update.op().ordinal();
      decoded[position(update.read())].beginsUpdate = true;
      decoded[position(update.operation())].takesOperand = true;
    }
  }

  private static void nameType(AbstractInsnNode node, Instruction instruction) {
    instruction.operand = 1;
    if (node instanceof TypeInsnNode named) {
      boolean array = node.getOpcode() == Opcodes.ANEWARRAY;
      instruction.text = array ? '[' + Type.getObjectType(named.desc).getDescriptor() : named.desc;
    } else if (node instanceof IntInsnNode primitive) {
      instruction.text = "[" + PRIMITIVES.charAt(primitive.operand - Opcodes.T_BOOLEAN);
    } else if (node instanceof MultiANewArrayInsnNode array) {
      instruction.text = array.desc;
      instruction.operand = array.dims;
    }
    instruction.text = instruction.text.replace('/', '.');
  }

  private Instruction dynamic(InvokeDynamicInsnNode call) {
    Code code = codes.apply(line);
    CallProbes.describe(call, code);
    MethodNode bridge = Bridges.dynamic(call, code.dispatch);
    int flags = code.dispatch == Code.LAMBDA && call.bsmArgs.length > 3 ? (int) call.bsmArgs[3] : 0;
    if (bridge == null || (flags & LambdaMetafactory.FLAG_MARKERS) != 0) {
      return unsupported("it made a dynamic call, linked by " + code.owner);
    }
    Instruction instruction =
        new Instruction(
            code.dispatch == Code.LAMBDA ? Instruction.MAKE_LAMBDA : Instruction.CALL_BRIDGE);
    instruction.code = code;
    instruction.operand = slots(call.desc);
    instruction.text = Type.getReturnType(call.desc).getClassName();
    instruction.serializable = (flags & LambdaMetafactory.FLAG_SERIALIZABLE) != 0;
    instruction.bridge = bridge(owner, code, bridge);
    return instruction;
  }

  private static Object valueOf(AbstractInsnNode node, int opcode) {
    if (node instanceof LdcInsnNode load) {
      return load.cst;
    } else if (node instanceof IntInsnNode push) {
      return push.operand;
    } else if (opcode >= Opcodes.DCONST_0) {
      return (double) (opcode - Opcodes.DCONST_0);
    } else if (opcode >= Opcodes.FCONST_0) {
      return (float) (opcode - Opcodes.FCONST_0);
    } else if (opcode >= Opcodes.LCONST_0) {
      return (long) opcode - Opcodes.LCONST_0;
    }
    return opcode - Opcodes.ICONST_0;
  }

  private static Instruction constant(Object value) {
    if (value instanceof Number number) {
      boolean wide = value instanceof Long || value instanceof Double;
      Instruction push = new Instruction(wide ? Instruction.PUSH_WIDE : Instruction.PUSH);
      push.number =
          value instanceof Double real
              ? Double.doubleToRawLongBits(real)
              : value instanceof Float real ? Float.floatToRawIntBits(real) : number.longValue();
      return push;
    } else if (value instanceof String text) {
      return withText(Instruction.PUSH_TEXT, text);
    } else if (value instanceof Type type && type.getSort() != Type.METHOD) {
      return withText(Instruction.PUSH_CLASS, type.getInternalName().replace('/', '.'));
    }
    return unsupported("it used a constant that the JVM computes");
  }

  private static Instruction unsupported(String why) {
    return withText(Instruction.UNSUPPORTED, why);
  }

  private static Instruction withText(int opcode, String text) {
    Instruction instruction = new Instruction(opcode);
    instruction.text = text;
    return instruction;
  }

  static int slots(String descriptor) {
    return (Type.getArgumentsAndReturnSizes(descriptor) >> 2) - 1;
  }

  private int position(AbstractInsnNode node) {
    return positions[method.instructions.indexOf(node)];
  }
}
