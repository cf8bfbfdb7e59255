package dev.perfplay.agent;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Writes a Java 1.1 class, {@code Odd}, with bytecode that no current compiler emits. */
final class OddClasses implements Opcodes {
  private OddClasses() {}

  static void write(Path folder) throws IOException {
    ClassWriter odd = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    odd.visit(V1_1, ACC_PUBLIC | ACC_SUPER, "Odd", null, "java/lang/Object", null);
    odd.visitField(ACC_STATIC, "shared", "I", null, null);
    odd.visitField(0, "early", "I", null, null);
    constructor(odd.visitMethod(ACC_PUBLIC, "<init>", "()V", null, null));
    subroutine(odd.visitMethod(ACC_STATIC, "subroutine", "()V", null, null));
    lockingLoop(odd.visitMethod(ACC_STATIC, "nearJitLimit", "()V", null, null), 1900);
    lockingLoop(odd.visitMethod(ACC_STATIC, "nearClassLimit", "()V", null, null), 16_000);
    main(odd.visitMethod(ACC_PUBLIC | ACC_STATIC, "main", "([Ljava/lang/String;)V", null, null));
    Files.write(folder.resolve("Odd.class"), odd.toByteArray());
  }

  /** Writes a field of the uninitialised object. */
  private static void constructor(MethodVisitor code) {
    code.visitVarInsn(ALOAD, 0);
    code.visitFieldInsn(GETSTATIC, "Odd", "shared", "I");
    code.visitFieldInsn(PUTFIELD, "Odd", "early", "I");
    code.visitVarInsn(ALOAD, 0);
    code.visitMethodInsn(INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
    end(code);
  }

  /** Releases its monitor in a subroutine, and reuses the monitor's local for a number. */
  private static void subroutine(MethodVisitor code) {
    Label start = new Label();
    Label handler = new Label();
    Label release = new Label();
    Label end = new Label();
    code.visitTryCatchBlock(start, end, handler, null);
    enter(code, start);
    code.visitTypeInsn(NEW, "Odd");
    code.visitMethodInsn(INVOKESPECIAL, "Odd", "<init>", "()V", false);
    code.visitLabel(end);
    code.visitJumpInsn(JSR, release);
    code.visitInsn(ICONST_1);
    code.visitVarInsn(ISTORE, 0);
    code.visitInsn(RETURN);
    code.visitLabel(handler);
    code.visitVarInsn(ALOAD, 0);
    code.visitInsn(MONITOREXIT);
    code.visitInsn(ATHROW);
    code.visitLabel(release);
    code.visitVarInsn(ASTORE, 1);
    code.visitVarInsn(ALOAD, 0);
    code.visitInsn(MONITOREXIT);
    code.visitVarInsn(RET, 1);
    code.visitMaxs(0, 0);
  }

  /** Four bytes for each read, in a section in a loop that runs once. */
  private static void lockingLoop(MethodVisitor code, int reads) {
    Label top = new Label();
    Label start = new Label();
    Label end = new Label();
    Label handler = new Label();
    code.visitTryCatchBlock(start, end, handler, null);
    code.visitLabel(top);
    enter(code, start);
    code.visitVarInsn(ALOAD, 0);
    code.visitInsn(MONITOREXIT);
    code.visitLabel(end);
    code.visitFieldInsn(GETSTATIC, "Odd", "shared", "I");
    code.visitJumpInsn(IFNE, top);
    for (int i = 0; i < reads; i++) {
      code.visitFieldInsn(GETSTATIC, "Odd", "shared", "I");
      code.visitInsn(POP);
    }
    code.visitInsn(RETURN);
    code.visitLabel(handler);
    code.visitVarInsn(ALOAD, 0);
    code.visitInsn(MONITOREXIT);
    code.visitInsn(ATHROW);
    code.visitMaxs(0, 0);
  }

  private static void main(MethodVisitor code) {
    Label top = new Label();
    code.visitMethodInsn(INVOKESTATIC, "Odd", "subroutine", "()V", false);
    code.visitMethodInsn(INVOKESTATIC, "Odd", "nearClassLimit", "()V", false);
    code.visitIntInsn(SIPUSH, 1000);
    code.visitVarInsn(ISTORE, 0);
    code.visitLabel(top);
    code.visitMethodInsn(INVOKESTATIC, "Odd", "nearJitLimit", "()V", false);
    code.visitIincInsn(0, -1);
    code.visitVarInsn(ILOAD, 0);
    code.visitJumpInsn(IFNE, top);
    end(code);
  }

  private static void enter(MethodVisitor code, Label start) {
    code.visitLdcInsn("monitor");
    code.visitInsn(DUP);
    code.visitVarInsn(ASTORE, 0);
    code.visitInsn(MONITORENTER);
    code.visitLabel(start);
  }

  private static void end(MethodVisitor code) {
    code.visitInsn(RETURN);
    code.visitMaxs(0, 0);
  }
}
