package dev.perfplay.agent.instrument;

import java.util.HashSet;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * A look at a class's raw bytes, which rules most classes and methods out without parsing their
 * code. An operand can pass for an instruction, which only costs a parse.
 */
final class ClassScan {
  private static final int METHOD_REF = 10;
  private static final int INTERFACE_METHOD_REF = 11;
  private static final int INVOKE_DYNAMIC = 18;

  /** It may be at the bottom of a thread's stack. */
  boolean runsThreads;

  final ClassReader reader;

  /** By name and descriptor. */
  private final Set<String> lockingMethods = new HashSet<>();

  private final byte[] bytes;
  private final char[] text;

  /** By their index in the constant pool: the callees that lock, wait or block. */
  private final boolean[] blocking;

  private boolean anyBlocking;
  private boolean anySynchronized;

  ClassScan(byte[] bytes) {
    this.bytes = bytes;
    this.reader = new ClassReader(bytes);
    this.text = new char[reader.getMaxStringLength()];
    this.blocking = new boolean[reader.getItemCount()];
    scanConstants();
    int fields = reader.header + 8 + 2 * reader.readUnsignedShort(reader.header + 6);
    scanMembers(scanMembers(fields, false), true);
  }

  /** Whether any method may lock, wait or block. */
  boolean locks() {
    return !lockingMethods.isEmpty();
  }

  /** As {@link #locks}, but it parses those methods to be certain. */
  boolean surelyLocks() {
    if (!locks() || anySynchronized) {
      return anySynchronized;
    }
    PartlyRead type =
        new PartlyRead(reader) {
          @Override
          boolean needsCode(String method, String descriptor) {
            return locksIn(method, descriptor);
          }
        };
    type.read();
    for (MethodNode method : type.methods) {
      for (AbstractInsnNode node : method.instructions) {
        if (node.getOpcode() == Opcodes.MONITORENTER
            || (node instanceof MethodInsnNode call
                && BlockingCalls.matters(call.owner, call.name, call.desc))) {
          return true;
        }
      }
    }
    return false;
  }

  boolean locksIn(String method, String descriptor) {
    return lockingMethods.contains(method + descriptor);
  }

  private void scanConstants() {
    for (int item = 1; item < blocking.length; item++) {
      int at = reader.getItem(item);
      int tag = at == 0 ? 0 : bytes[at - 1];
      if (tag == METHOD_REF || tag == INTERFACE_METHOD_REF || tag == INVOKE_DYNAMIC) {
        int nameAndType = reader.getItem(reader.readUnsignedShort(at + 2));
        String name = reader.readUTF8(nameAndType, text);
        if (tag == INVOKE_DYNAMIC) {
          runsThreads |= name.equals("run") || name.equals("call");
        } else {
          String owner = reader.readClass(at, text);
          blocking[item] =
              BlockingCalls.matters(owner, name, reader.readUTF8(nameAndType + 2, text));
          anyBlocking |= blocking[item];
          runsThreads |= name.equals("<init>") && owner.equals("java/lang/Thread");
        }
      }
    }
  }

  private int scanMembers(int start, boolean methods) {
    int at = start + 2;
    for (int left = reader.readUnsignedShort(start); left > 0; left--) {
      int member = at;
      boolean locks = (reader.readUnsignedShort(member) & Opcodes.ACC_SYNCHRONIZED) != 0;
      anySynchronized |= methods && locks;
      int attributes = reader.readUnsignedShort(member + 6);
      for (at += 8; attributes > 0; attributes--) {
        if (methods && !locks && reader.readUTF8(at, text).equals("Code")) {
          locks = codeLocks(at + 14, at + 14 + reader.readInt(at + 10));
        }
        at += 6 + reader.readInt(at + 2);
      }
      if (methods) {
        String name = reader.readUTF8(member + 2, text);
        runsThreads |= name.equals("main") || name.equals("run") || name.equals("call");
        if (locks) {
          lockingMethods.add(name + reader.readUTF8(member + 4, text));
        }
      }
    }
    return at;
  }

  /** A monitor takes probes only under a handler, and the number of those follows the code. */
  private boolean codeLocks(int from, int to) {
    return (reader.readUnsignedShort(to) > 0 && hasMonitor(from, to))
        || (anyBlocking && callsBlocking(from, to));
  }

  private boolean hasMonitor(int from, int to) {
    boolean enters = false;
    boolean exits = false;
    for (int at = from; at < to; at++) {
      enters |= bytes[at] == (byte) Opcodes.MONITORENTER;
      exits |= bytes[at] == (byte) Opcodes.MONITOREXIT;
    }
    return enters && exits;
  }

  private boolean callsBlocking(int from, int to) {
    for (int at = from; at < to - 2; at++) {
      int opcode = bytes[at] & 0xff;
      if (opcode >= Opcodes.INVOKEVIRTUAL && opcode <= Opcodes.INVOKEINTERFACE) {
        int callee = reader.readUnsignedShort(at + 1);
        if (callee < blocking.length && blocking[callee]) {
          return true;
        }
      }
    }
    return false;
  }
}
