package dev.perfplay.agent.instrument;

import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;

/** A look at a class's raw bytes, which rules most classes out without parsing their code. */
final class ClassScan {
  private static final int METHOD_REF = 10;
  private static final int INTERFACE_METHOD_REF = 11;
  private static final int INVOKE_DYNAMIC = 18;

  /** It may lock, wait or block. */
  boolean locks;

  /** It may be at the bottom of a thread's stack. */
  boolean runsThreads;

  private final ClassReader reader;
  private final char[] text;

  ClassScan(ClassReader reader) {
    this.reader = reader;
    this.text = new char[reader.getMaxStringLength()];
    scanConstants();
    int fields = reader.header + 8 + 2 * reader.readUnsignedShort(reader.header + 6);
    scanMembers(scanMembers(fields, false), true);
  }

  private void scanConstants() {
    for (int item = 1; item < reader.getItemCount(); item++) {
      int at = reader.getItem(item);
      int tag = at == 0 ? 0 : reader.readByte(at - 1);
      if (tag == METHOD_REF || tag == INTERFACE_METHOD_REF || tag == INVOKE_DYNAMIC) {
        int nameAndType = reader.getItem(reader.readUnsignedShort(at + 2));
        String name = reader.readUTF8(nameAndType, text);
        if (tag == INVOKE_DYNAMIC) {
          runsThreads |= name.equals("run") || name.equals("call");
        } else {
          String owner = reader.readClass(at, text);
          locks |= BlockingCalls.matters(owner, name, reader.readUTF8(nameAndType + 2, text));
          runsThreads |= name.equals("<init>") && owner.equals("java/lang/Thread");
        }
      }
    }
  }

  private int scanMembers(int start, boolean methods) {
    int at = start + 2;
    for (int member = reader.readUnsignedShort(start); member > 0; member--) {
      if (methods) {
        String name = reader.readUTF8(at + 2, text);
        locks |= (reader.readUnsignedShort(at) & Opcodes.ACC_SYNCHRONIZED) != 0;
        runsThreads |= name.equals("main") || name.equals("run") || name.equals("call");
      }
      int attributes = reader.readUnsignedShort(at + 6);
      for (at += 8; attributes > 0; attributes--) {
        if (methods && !locks && reader.readUTF8(at, text).equals("Code")) {
          locks = hasMonitorBytes(at + 14, reader.readInt(at + 10));
        }
        at += 6 + reader.readInt(at + 2);
      }
    }
    return at;
  }

  /** Operands can have these values too, which only costs a parse. */
  private boolean hasMonitorBytes(int from, int length) {
    boolean entered = false;
    for (int at = from; at < from + length; at++) {
      int value = reader.readByte(at);
      if (entered && value == Opcodes.MONITOREXIT) {
        return true;
      }
      entered |= value == Opcodes.MONITORENTER;
    }
    return false;
  }
}
