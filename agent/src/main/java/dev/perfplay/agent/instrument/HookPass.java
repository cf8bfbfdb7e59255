package dev.perfplay.agent.instrument;

import dev.perfplay.agent.probe.LockProbes;
import dev.perfplay.agent.probe.RuntimeProbes;
import dev.perfplay.agent.probe.Switches;
import dev.perfplay.agent.probe.ThreadLog;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * Wraps a method in a {@link Hook}. Whatever a hook throws is caught, since a lock must be released
 * or returned even when there is no stack left for the probe.
 */
final class HookPass {
  private static final String LOG = Type.getInternalName(ThreadLog.class);
  private static final String ENTER = "(Ljava/lang/Object;Ljava/lang/Object;J)L" + LOG + ';';
  private static final String EXIT = "(L" + LOG + ";Ljava/lang/Object;ZLjava/lang/Object;)V";
  private static final String TIME_UNIT = "java/util/concurrent/TimeUnit";

  private final Editor editor;
  private final Hook hook;
  private final Type[] arguments;
  private final Type result;
  private final int self;
  private final int log;

  HookPass(Editor editor, Hook hook) {
    this.editor = editor;
    this.hook = hook;
    this.arguments = Type.getArgumentTypes(editor.method.desc);
    this.result = Type.getReturnType(editor.method.desc);
    this.self = editor.addLocal(Bytecode.OBJECT);
    this.log = editor.addLocal(LOG);
  }

  /** Has {@code ProcessImpl.start} pass the agent on to child processes. */
  static void passOnToChildren(Editor editor) {
    if (editor.method.name.equals("start")
        && editor.method.desc.startsWith("([Ljava/lang/String;Ljava/util/Map;")) {
      editor.prepend(
          new Bytecode()
              .load(1)
              .call(RuntimeProbes.class, "childEnvironment", "(Ljava/util/Map;)Ljava/util/Map;")
              .store(1));
    }
  }

  void apply() {
    LabelNode body = new LabelNode();
    if (hook.exit() != null) {
      addExits(body, hook.exit());
    }
    Bytecode entry = new Bytecode();
    boolean hasSelf =
        !editor.isStatic() || (arguments.length > 0 && Bytecode.isReference(arguments[0]));
    (hasSelf ? entry.load(0) : entry.op(Opcodes.ACONST_NULL))
        .store(self)
        .op(Opcodes.ACONST_NULL)
        .store(log);
    Bytecode call = new Bytecode().load(self);
    pushRelated(call);
    pushTimeout(call);
    call.call(hook.probes(), hook.enter(), ENTER).store(log);
    guard(entry, call, new LabelNode(), editor.parameters(), List.of());
    // The method may begin with a frame of its own, and two cannot share an offset.
    editor.prepend(entry.op(Opcodes.NOP).add(body));
  }

  private void addExits(LabelNode body, String probe) {
    int value = editor.nextLocal();
    boolean returnsValue = result.getSort() != Type.VOID;
    LabelNode returning = new LabelNode();
    LabelNode throwing = new LabelNode();
    List<AbstractInsnNode> returns = SynchronizedMethods.returns(editor);
    for (AbstractInsnNode exit : returns) {
      Bytecode leave = returnsValue ? new Bytecode().store(result, value) : new Bytecode();
      editor.before(exit, leave.jump(Opcodes.GOTO, returning));
      editor.code.remove(exit);
    }
    editor.method.tryCatchBlocks.add(new TryCatchBlockNode(body, throwing, throwing, null));

    Bytecode exits = new Bytecode().add(throwing);
    editor.frame(exits, List.of(), 2, List.of(), Bytecode.THROWABLE);
    Bytecode failed = new Bytecode().op(Opcodes.ICONST_0, Opcodes.ACONST_NULL);
    callExit(exits.store(value), probe, failed, List.of(Bytecode.THROWABLE));
    exits.load(value).op(Opcodes.ATHROW);
    if (!returns.isEmpty()) {
      List<Object> saved = returnsValue ? List.of(Editor.frameType(result)) : List.of();
      editor.frame(exits.add(returning), List.of(), 2, saved);
      callExit(exits, probe, outcome(value), saved);
      (returnsValue ? exits.load(result, value) : exits).op(result.getOpcode(Opcodes.IRETURN));
    }
    editor.code.add(exits.list);
  }

  /** → succeeded, result. A stamp or the time left is positive on success. */
  private Bytecode outcome(int value) {
    Bytecode code = new Bytecode();
    if (result.getSort() == Type.BOOLEAN) {
      code.load(result, value);
    } else if (result.getSort() == Type.LONG) {
      code.load(result, value)
          .op(
              Opcodes.LCONST_0,
              Opcodes.LCMP,
              Opcodes.ICONST_1,
              Opcodes.IADD,
              Opcodes.ICONST_1,
              Opcodes.ISHR);
    } else {
      code.op(Opcodes.ICONST_1);
    }
    return Bytecode.isReference(result) ? code.load(value) : code.op(Opcodes.ACONST_NULL);
  }

  private void callExit(Bytecode to, String probe, Bytecode outcome, List<Object> saved) {
    LabelNode done = new LabelNode();
    if (!hook.exitTakesNull()) {
      to.load(log).jump(Opcodes.IFNULL, done);
    }
    Bytecode call = new Bytecode().load(log).load(self);
    call.list.add(outcome.list);
    guard(to, call.call(hook.probes(), probe, EXIT), done, List.of(), saved);
  }

  private void guard(
      Bytecode to, Bytecode call, LabelNode done, List<Object> locals, List<Object> saved) {
    LabelNode start = new LabelNode();
    LabelNode end = new LabelNode();
    LabelNode handler = new LabelNode();
    to.add(start).list.add(call.list);
    to.add(end).jump(Opcodes.GOTO, done).add(handler);
    editor.frame(to, locals, 2, saved, Bytecode.THROWABLE);
    to.add(
        new FieldInsnNode(
            Opcodes.PUTSTATIC,
            Type.getInternalName(Switches.class),
            "thrownInHook",
            "Ljava/lang/Throwable;"));
    editor.frame(to.add(done), locals, 2, saved);
    editor.method.tryCatchBlocks.add(0, new TryCatchBlockNode(start, end, handler, null));
  }

  private void pushRelated(Bytecode code) {
    if (hook.related().equals(Hook.SELF) || hook.related().equals(Hook.ARGUMENT)) {
      code.load(hook.related().equals(Hook.SELF) ? 0 : 1);
      return;
    }
    for (FieldNode field : editor.owner.fields) {
      if (field.name.equals(hook.related())) {
        code.load(0)
            .add(new FieldInsnNode(Opcodes.GETFIELD, editor.owner.name, field.name, field.desc));
        return;
      }
    }
    if (!hook.related().equals(Hook.NOTHING)) {
      throw new IllegalStateException(editor.owner.name + " has no field " + hook.related());
    }
    code.op(Opcodes.ACONST_NULL);
  }

  /** A phaser's phase travels as the timeout. */
  private void pushTimeout(Bytecode code) {
    String name = editor.method.name;
    if (name.startsWith("awaitAdvance")) {
      code.load(Type.INT_TYPE, 1).op(Opcodes.I2L);
    } else if (name.equals("awaitNanos")) {
      code.load(Type.LONG_TYPE, 1);
    } else if (editor.method.desc.startsWith("(JL" + TIME_UNIT + ";)")) {
      code.load(Type.LONG_TYPE, 1)
          .load(3)
          .call(LockProbes.class, "nanos", "(JL" + TIME_UNIT + ";)J");
    } else {
      code.op(Opcodes.LCONST_0);
    }
  }
}
