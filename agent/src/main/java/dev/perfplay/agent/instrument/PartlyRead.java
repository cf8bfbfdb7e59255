package dev.perfplay.agent.instrument;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * A class in which only chosen methods have their code. Most of a class takes no probes, and is
 * copied as it is at a fraction of the cost of parsing it.
 */
abstract class PartlyRead extends ClassNode {
  private final ClassReader reader;

  PartlyRead(ClassReader reader) {
    super(Opcodes.ASM9);
    this.reader = reader;
  }

  abstract boolean needsCode(String method, String descriptor);

  final void read() {
    reader.accept(this, ClassReader.EXPAND_FRAMES);
  }

  @Override
  public final @Nullable MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    MethodVisitor method = super.visitMethod(access, name, descriptor, signature, exceptions);
    return needsCode(name, descriptor) ? method : null;
  }

  /** The class file with these of its methods, which are in its order, in place of the old. */
  final byte[] write(List<MethodNode> changed) {
    ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
    reader.accept(new Replacer(writer, version, changed), 0);
    return writer.toByteArray();
  }

  private static final class Replacer extends ClassVisitor {
    private final int newVersion;
    private final List<MethodNode> changed;
    private int replaced;

    Replacer(ClassWriter writer, int newVersion, List<MethodNode> changed) {
      super(Opcodes.ASM9, writer);
      this.newVersion = newVersion;
      this.changed = changed;
    }

    @Override
    public void visit(
        int version, int access, String name, String signature, String parent, String[] faces) {
      super.visit(newVersion, access, name, signature, parent, faces);
    }

    @Override
    public @Nullable MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      MethodNode next = replaced < changed.size() ? changed.get(replaced) : null;
      if (next == null || !next.name.equals(name) || !next.desc.equals(descriptor)) {
        return super.visitMethod(access, name, descriptor, signature, exceptions);
      }
      replaced++;
      next.accept(getDelegate());
      return null;
    }
  }
}
