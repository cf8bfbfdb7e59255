package dev.perfplay.agent.instrument;

import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;

/**
 * Gets the bytes that the JVM made a class from, which a generated or woven class has no file for.
 * It asks for a retransformation and answers with a class of another name. The JVM refuses that
 * before it stops a thread or discards any code.
 */
final class ClassPeek {
  private volatile @Nullable Thread asker;
  private @Nullable Class<?> wanted;
  private byte @Nullable [] seen;

  /** One thread at a time. Null if the JVM will not show the class. */
  byte @Nullable [] bytesOf(Instrumentation jvm, Class<?> type) {
    wanted = type;
    seen = null;
    asker = Thread.currentThread();
    try {
      jvm.retransformClasses(type);
    } catch (UnmodifiableClassException | RuntimeException | LinkageError | InternalError refused) {
      // As intended, if the bytes were seen.
    } finally {
      asker = null;
      wanted = null;
    }
    return seen;
  }

  /** What the transformer is to answer, or null if this transformation is not a peek. */
  byte @Nullable [] answer(@Nullable Class<?> loaded, byte[] bytes) {
    if (asker != Thread.currentThread() || loaded == null || loaded != wanted) {
      return null;
    }
    seen = bytes;
    // A valid class, since another agent may be next to read it.
    ClassWriter decoy = new ClassWriter(0);
    decoy.visit(Opcodes.V1_8, 0, "dev/perfplay/agent/Decoy", null, "java/lang/Object", null);
    return decoy.toByteArray();
  }
}
