package dev.perfplay.agent.instrument;

import dev.perfplay.agent.probe.BlockingProbes;
import dev.perfplay.agent.probe.ConditionWaits;
import dev.perfplay.agent.probe.LockCallers;
import dev.perfplay.agent.probe.MonitorProbes;
import dev.perfplay.agent.probe.Reasons;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Probes the calls that take an explicit lock, wait, sleep or block in I/O. */
final class CallSitePass {
  private final Editor editor;
  private final SiteNumbers sites;
  private final Set<String> synchronizedCallees;

  /** Calls of {@code synchronizedCallees}, each as owner, name and descriptor, are probed too. */
  CallSitePass(Editor editor, SiteNumbers sites, Set<String> synchronizedCallees) {
    this.editor = editor;
    this.sites = sites;
    this.synchronizedCallees = synchronizedCallees;
  }

  void apply() {
    for (AbstractInsnNode node : editor.code.toArray()) {
      if (node instanceof MethodInsnNode call) {
        probe(call, call.getOpcode() == Opcodes.INVOKESTATIC);
      }
    }
  }

  private void probe(MethodInsnNode call, boolean isStatic) {
    if (!isStatic
        && (BlockingCalls.isAcquire(call.name, call.desc)
            || BlockingCalls.isAwait(call.owner, call.name))) {
      probeAcquire(call);
    } else if (!isStatic && BlockingCalls.isWait(call.name, call.desc)) {
      probeWait(call);
    } else if (!isStatic && BlockingCalls.isNotify(call.name, call.desc)) {
      editor.before(
          call,
          new Bytecode()
              .op(Opcodes.DUP)
              .call(ConditionWaits.class, "beforeNotify", "(Ljava/lang/Object;)V"));
    } else if (isStatic && BlockingCalls.isSleep(call.name, call.desc) && isThreads(call)) {
      probeBlocking(call, Reasons.SLEEP, 0);
    } else if (BlockingCalls.isNativeIo(call.owner, call.name)) {
      probeBlocking(call, Reasons.IO, BlockingCalls.shortestWait(call.name));
    } else if (!synchronizedCallees.isEmpty()
        && synchronizedCallees.contains(call.owner + call.name + call.desc)) {
      int signature = SynchronizedMethods.signature(call.name, call.desc);
      editor.before(
          call, new Bytecode().push(signature).call(MonitorProbes.class, "approaching", "(I)V"));
      editor.after(
          call, new Bytecode().push(signature).call(MonitorProbes.class, "passed", "(I)V"));
    }
  }

  private void probeAcquire(MethodInsnNode call) {
    boolean plain = BlockingCalls.PLAIN_ACQUIRES.contains(call.name + call.desc);
    List<Integer> kept = plain ? KeptLocals.from(editor, call) : List.of();
    int site = sites.add(call, lastUnlock(call), -1, kept);
    Bytecode before = new Bytecode().push(site);
    editor.before(
        call,
        plain
            ? KeptLocals.load(before, kept)
                .call(LockCallers.class, "atAcquire", "(I" + KeptLocals.PARAMETERS + ")V")
            : before.call(LockCallers.class, "at", "(I)V"));
    editor.after(call, sites.opened(new Bytecode(), site));
  }

  /** monitor, [millis, [nanos]] → the same */
  private void probeWait(MethodInsnNode call) {
    int site = sites.add(call, call, -1, List.of());
    Spill spill = new Spill(editor, call.desc);
    Bytecode before = new Bytecode();
    spill.store(before);
    before.op(Opcodes.DUP);
    if (spill.types.length == 0) {
      before.op(Opcodes.LCONST_0);
    } else {
      before.load(spill.types[0], spill.locals[0]);
    }
    spill.reload(
        before.push(site).call(ConditionWaits.class, "beforeWait", "(Ljava/lang/Object;JI)V"));
    editor.before(call, before);
    editor.after(
        call, sites.opened(new Bytecode().call(ConditionWaits.class, "afterWait", "()V"), site));
  }

  private void probeBlocking(MethodInsnNode call, int reason, int shortest) {
    int place = editor.id() * 31 + Bytecode.line(call);
    editor.before(
        call,
        new Bytecode().push(reason).push(place).call(BlockingProbes.class, "before", "(II)V"));
    editor.after(call, new Bytecode().push(shortest).call(BlockingProbes.class, "after", "(I)V"));
  }

  /** A subclass of {@code Thread} calls its {@code sleep} under its own name. */
  private boolean isThreads(MethodInsnNode call) {
    if (!call.owner.equals(editor.owner.name)) {
      return call.owner.equals("java/lang/Thread");
    }
    for (MethodNode method : editor.owner.methods) {
      if (method.name.equals(call.name) && method.desc.equals(call.desc)) {
        return false;
      }
    }
    return editor.owner.superName.contains("Thread");
  }

  /** The last release before the method takes its next lock after one. */
  private static @Nullable AbstractInsnNode lastUnlock(AbstractInsnNode acquire) {
    AbstractInsnNode last = null;
    for (AbstractInsnNode node = acquire.getNext(); node != null; node = node.getNext()) {
      if (node instanceof MethodInsnNode call) {
        if (call.name.startsWith("unlock")) {
          last = node;
        } else if (last != null && BlockingCalls.isAcquire(call.name, call.desc)) {
          break;
        }
      }
    }
    return last;
  }
}
