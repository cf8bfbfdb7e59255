package dev.perfplay.agent.probe.access;

import dev.perfplay.agent.probe.Memory;
import jdk.internal.access.SharedSecrets;
import jdk.internal.reflect.ConstantPool;
import org.jspecify.annotations.Nullable;

/**
 * A lambda's class can take no probes, but its constant pool names the one method that it calls.
 */
public final class Lambdas {
  private Lambdas() {}

  public static boolean isLambda(Class<?> type) {
    return type.getName().contains("$$Lambda");
  }

  public static Callee target(Class<?> lambda) {
    ConstantPool pool = SharedSecrets.getJavaLangAccess().getConstantPool(lambda);
    Callee conversion = null;
    for (int i = 1; i < pool.getSize(); i++) {
      ConstantPool.Tag tag;
      try {
        tag = pool.getTagAt(i);
      } catch (IllegalArgumentException dynamicConstant) {
        continue;
      }
      if (tag != ConstantPool.Tag.METHODREF && tag != ConstantPool.Tag.INTERFACEMETHODREF) {
        continue;
      }
      String[] member = pool.getMemberRefInfoAt(i);
      if (member[1].equals("<init>") && isPlumbing(member[0])) {
        continue;
      }
      Class<?> owner = pool.getClassAt(pool.getClassRefIndexAt(i));
      Callee callee = new Callee(Model.FORWARDS, owner, member[1], member[2]);
      if (!isBoxing(member[0], member[1])) {
        return callee;
      }
      conversion = callee;
    }
    return conversion != null ? conversion : new Callee(Model.ASKS, lambda, "<init>", "()V");
  }

  /** The first thing that the lambda captured, if that is an object. */
  static @Nullable Object firstCaptured(Object lambda) {
    // The JVM has loaded the types of these fields, to make the lambda.
    for (java.lang.reflect.Field field : lambda.getClass().getDeclaredFields()) {
      if (field.getName().equals("arg$1") && !field.getType().isPrimitive()) {
        return Memory.reference(lambda, "arg$1");
      }
    }
    return null;
  }

  private static boolean isPlumbing(String owner) {
    return owner.equals("java/lang/Object")
        || owner.equals("java/lang/invoke/SerializedLambda")
        || owner.equals("java/io/NotSerializableException");
  }

  public static boolean isBoxing(String owner, String name) {
    return owner.startsWith("java/lang/")
        && !owner.equals("java/lang/String")
        && Models.isModelled(owner.replace('/', '.'))
        && (name.equals("valueOf") || name.endsWith("Value"));
  }
}
