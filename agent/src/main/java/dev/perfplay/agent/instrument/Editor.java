package dev.perfplay.agent.instrument;

import dev.perfplay.agent.probe.access.Code;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/** One method being changed. New locals go above the old ones, and frames are extended by hand. */
final class Editor {
  /** A count of steps, a monitor and its token, and a hook's receiver and log. */
  private static final int MOST_ADDED = 5;

  final ClassNode owner;
  final MethodNode method;
  final InsnList code;

  /** The instructions that have access probes. */
  final Map<AbstractInsnNode, Code> probed = new HashMap<>();

  /** The lock sites that it has been found to have. */
  final List<Integer> sites = new ArrayList<>();

  boolean hasAccessProbes;
  boolean changed;

  /** The frame entries of the locals added so far, from {@link #firstAdded} up. */
  private final List<Object> added = new ArrayList<>();

  private final int firstAdded;
  private final AbstractInsnNode[] original;

  Editor(ClassNode owner, MethodNode method) {
    this.owner = owner;
    this.method = method;
    this.code = method.instructions;
    this.firstAdded = method.maxLocals;
    this.original = code.toArray();
  }

  boolean isStatic() {
    return (method.access & Opcodes.ACC_STATIC) != 0;
  }

  /** Identifies the method across retransformations. */
  int id() {
    return (owner.name.hashCode() * 31 + method.name.hashCode()) * 31 + method.desc.hashCode();
  }

  /** How many instructions came before the node at first, or -1 if it was not there. */
  int originalPosition(@Nullable AbstractInsnNode node) {
    int position = 0;
    for (AbstractInsnNode each : original) {
      if (each == node) {
        return position;
      }
      position += each.getOpcode() < 0 ? 0 : 1;
    }
    return -1;
  }

  /** The size of the frame as the method now is. */
  int mostLocals() {
    int most = Math.max(method.maxLocals, nextLocal());
    for (AbstractInsnNode node : code) {
      if (node instanceof VarInsnNode local) {
        boolean wide = local.getOpcode() == Opcodes.LSTORE || local.getOpcode() == Opcodes.DSTORE;
        most = Math.max(most, local.var + (wide ? 2 : 1));
      }
    }
    return most;
  }

  void before(AbstractInsnNode node, Bytecode added) {
    code.insertBefore(node, added.list);
    changed = true;
  }

  void after(AbstractInsnNode node, Bytecode added) {
    code.insert(node, added.list);
    changed = true;
  }

  /** Code for the start, on the method's first line so that stack traces have one. */
  void prepend(Bytecode added) {
    int line = firstLine();
    if (line > 0) {
      LabelNode start = new LabelNode();
      added.list.insert(new LineNumberNode(line, start));
      added.list.insert(start);
    }
    code.insert(added.list);
    changed = true;
  }

  int firstLine() {
    for (AbstractInsnNode node : code) {
      if (node instanceof LineNumberNode line) {
        return line.line;
      }
    }
    return 0;
  }

  /** Adds a local to every frame. The caller sets it before the method's first frame. */
  int addLocal(Object type) {
    int local = nextLocal();
    for (AbstractInsnNode node : code) {
      if (node instanceof FrameNode frame) {
        frame.local = padded(frame.local, local);
        frame.local.add(type);
      }
    }
    added.add(type);
    return local;
  }

  /** The first local for values that live between two frames, clear of any that a pass may add. */
  int firstTemporary() {
    return firstAdded + MOST_ADDED;
  }

  int nextLocal() {
    return firstAdded + added.size();
  }

  /**
   * Appends a frame of the given locals, the newest added locals, and then {@code above}.
   *
   * @param newest how many of the added locals are certain to be set
   */
  void frame(Bytecode to, List<Object> locals, int newest, List<Object> above, Object... stack) {
    if ((owner.version & 0xffff) >= Opcodes.V1_6) {
      List<Object> all = padded(locals, nextLocal() - newest);
      all.addAll(added.subList(added.size() - newest, added.size()));
      all.addAll(above);
      to.add(new FrameNode(Opcodes.F_NEW, all.size(), all.toArray(), stack.length, stack));
    }
  }

  /** The frame entries of the receiver and the parameters. */
  List<Object> parameters() {
    List<Object> locals = new ArrayList<>();
    if (!isStatic()) {
      locals.add(owner.name);
    }
    for (Type type : Type.getArgumentTypes(method.desc)) {
      locals.add(frameType(type));
    }
    return locals;
  }

  static Object frameType(Type type) {
    return switch (type.getSort()) {
      case Type.LONG -> Opcodes.LONG;
      case Type.DOUBLE -> Opcodes.DOUBLE;
      case Type.FLOAT -> Opcodes.FLOAT;
      case Type.ARRAY, Type.OBJECT -> type.getInternalName();
      default -> Opcodes.INTEGER;
    };
  }

  /** Lets old class files hold the class constants that probes need. */
  void allowClassConstants() {
    if ((owner.version & 0xffff) < Opcodes.V1_5) {
      owner.version = Opcodes.V1_5;
    }
  }

  private static List<Object> padded(List<Object> locals, int slots) {
    List<Object> padded = new ArrayList<>(locals);
    int used = 0;
    for (Object local : locals) {
      used += Opcodes.LONG.equals(local) || Opcodes.DOUBLE.equals(local) ? 2 : 1;
    }
    for (; used < slots; used++) {
      padded.add(Opcodes.TOP);
    }
    return padded;
  }
}
