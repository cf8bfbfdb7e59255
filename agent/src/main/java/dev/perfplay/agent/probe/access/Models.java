package dev.perfplay.agent.probe.access;

import java.util.Set;

/**
 * Which of the JDK's methods are modelled instead of followed: those that have no bytecode, and the
 * commonest pure ones, since redefining {@code String} would make the JIT start all over again.
 */
public final class Models {
  private static final Set<String> VALUE_CLASSES =
      Set.of(
          "java.lang.String",
          "java.lang.StringBuilder",
          "java.lang.AbstractStringBuilder",
          "java.lang.StringLatin1",
          "java.lang.StringUTF16",
          "java.lang.StringCoding",
          "java.lang.StringConcatHelper",
          "jdk.internal.util.DecimalDigits",
          "java.lang.Boolean",
          "java.lang.Byte",
          "java.lang.Character",
          "java.lang.Short",
          "java.lang.Integer",
          "java.lang.Long",
          "java.lang.Float",
          "java.lang.Double",
          "java.lang.Number",
          "java.lang.Math",
          "java.lang.StrictMath",
          "java.util.Objects",
          "java.lang.Enum",
          "jdk.internal.util.Preconditions");

  private static final Set<String> ASKING_CLASSES =
      Set.of(
          "java.lang.Class",
          "java.lang.Module",
          "java.lang.Runtime",
          "java.lang.ThreadLocal",
          "java.lang.InheritableThreadLocal",
          "java.lang.ScopedValue",
          "jdk.internal.misc.VM",
          "jdk.internal.reflect.Reflection",
          "java.lang.ref.Reference",
          "java.lang.ref.SoftReference",
          "java.lang.ref.WeakReference",
          "java.lang.ref.PhantomReference",
          "java.lang.StackTraceElement",
          "java.lang.reflect.AccessibleObject",
          "java.lang.reflect.Executable",
          "java.lang.invoke.MethodType",
          "java.lang.Thread",
          "java.lang.VirtualThread",
          "java.lang.BaseVirtualThread",
          "java.lang.Object");

  private static final Set<String> CHANGING_METHODS =
      Set.of(
          "start",
          "interrupt",
          "setName",
          "setPriority",
          "setDaemon",
          "setContextClassLoader",
          "setUncaughtExceptionHandler",
          "clear",
          "enqueue",
          "exec",
          "addShutdownHook",
          "removeShutdownHook");

  private static final Set<String> CALLING_METHODS = Set.of("run", "call", "orElseThrow");

  private static final Set<String> IO_CLASSES =
      Set.of(
          "java.io.FileInputStream",
          "java.io.FileOutputStream",
          "java.io.RandomAccessFile",
          "sun.nio.ch.FileChannelImpl",
          "sun.nio.ch.SocketChannelImpl",
          "sun.nio.ch.NioSocketImpl",
          "sun.nio.ch.DatagramChannelImpl",
          "sun.nio.ch.ServerSocketChannelImpl");

  private static final Set<String> REFLECTION_CLASSES =
      Set.of(
          "java.lang.reflect.Method",
          "java.lang.reflect.Constructor",
          "java.lang.reflect.Field",
          "java.lang.reflect.Array");

  private static final Set<String> OTHERS_WITH_ARGUMENTS =
      Set.of(
          "java.lang.System",
          "java.util.Arrays",
          "jdk.internal.util.ArraysSupport",
          "java.util.DualPivotQuicksort",
          "java.lang.invoke.VarHandle",
          "jdk.internal.misc.Unsafe",
          "sun.misc.Unsafe");

  private static final Set<String> IMMUTABLE_PARAMETERS =
      Set.of(
          "java/lang/String",
          "java/lang/Integer",
          "java/lang/Long",
          "java/lang/Double",
          "java/lang/Float",
          "java/lang/Short",
          "java/lang/Byte",
          "java/lang/Character",
          "java/lang/Boolean",
          "java/lang/Enum",
          "java/lang/Class",
          "java/util/Locale",
          "java/nio/charset/Charset");

  private Models() {}

  /** Whether the class is mostly modelled, so that a section seldom needs probes in it. */
  static boolean isModelled(String className) {
    return VALUE_CLASSES.contains(className)
        || ASKING_CLASSES.contains(className)
        || isLock(className);
  }

  /** Whether a call to the class passes every argument to the probes. */
  public static boolean needsArguments(String className) {
    return VALUE_CLASSES.contains(className)
        || IO_CLASSES.contains(className)
        || REFLECTION_CLASSES.contains(className)
        || OTHERS_WITH_ARGUMENTS.contains(className);
  }

  /** Whether a section may run the method without a model of it, so that it needs probes. */
  public static boolean isFollowed(String className, String name, String descriptor) {
    int model = of(className, name, descriptor);
    return model == Model.FOLLOW || model == Model.VALUES_OR_FOLLOW;
  }

  /** Whether a call of the method could change anything that is shared. */
  public static boolean mayWrite(String className, String name, String descriptor) {
    int model = of(className, name, descriptor);
    boolean pure =
        model == Model.VALUES && !className.endsWith("Builder") && !name.equals("getChars");
    return !pure && model != Model.ASKS && model != Model.LOCKS;
  }

  public static int of(String className, String name, String descriptor) {
    if (!className.startsWith("java.")
        && !className.startsWith("jdk.")
        && !className.startsWith("sun.")) {
      return Model.FOLLOW;
    } else if (VALUE_CLASSES.contains(className)) {
      return ofValueMethod(className, name, descriptor);
    } else if (ASKING_CLASSES.contains(className)) {
      return ofAskingMethod(className, name);
    } else if (isLock(className)) {
      return Model.LOCKS;
    } else if (IO_CLASSES.contains(className)) {
      return Model.IO;
    } else if (REFLECTION_CLASSES.contains(className)) {
      return Model.REFLECTION;
    } else if (className.equals("jdk.internal.misc.Unsafe")
        || className.equals("sun.misc.Unsafe")) {
      return Model.UNSAFE;
    } else if (className.equals("java.lang.System")) {
      return ofSystemMethod(name);
    } else if (className.equals("java.util.Arrays") && name.startsWith("copyOf")) {
      return Model.COPY_OF;
    } else if ((name.equals("loadClass")
            && descriptor.startsWith("(Ljava/lang/String;)")
            && className.equals("java.lang.ClassLoader"))
        || className.startsWith("jdk.internal.event.")) {
      return Model.ASKS;
    } else if (className.startsWith("java.lang.invoke.")) {
      return className.contains("VarHandle") ? Model.VAR_HANDLE : Model.UNKNOWN;
    }
    return className.startsWith("jdk.internal.reflect.") || className.startsWith("jdk.internal.vm.")
        ? Model.UNKNOWN
        : Model.FOLLOW;
  }

  private static int ofSystemMethod(String name) {
    if (name.equals("arraycopy")) {
      return Model.ARRAY_COPY;
    }
    boolean asks =
        name.equals("nanoTime")
            || name.equals("currentTimeMillis")
            || name.equals("identityHashCode")
            || name.equals("getSecurityManager")
            || name.equals("lineSeparator")
            || name.equals("getenv");
    return asks ? Model.ASKS : Model.FOLLOW;
  }

  private static int ofAskingMethod(String className, String name) {
    if (name.equals("clone")) {
      return Model.CLONE;
    } else if (name.equals("newInstance")) {
      return Model.REFLECTION;
    } else if (name.equals("wait") || name.startsWith("notify")) {
      return Model.LOCKS;
    } else if (CALLING_METHODS.contains(name)) {
      return Model.UNKNOWN;
    }
    return CHANGING_METHODS.contains(name) && !className.equals("java.lang.Object")
        ? Model.OPAQUE
        : Model.ASKS;
  }

  private static int ofValueMethod(String className, String name, String descriptor) {
    if (name.equals("random")) {
      return Model.FOLLOW;
    }
    // These look at their argument, and call nothing on it.
    if (className.equals("java.util.Objects")
        ? name.equals("isNull") || name.equals("nonNull") || name.equals("requireNonNull")
        : name.equals("equals") || className.equals("jdk.internal.util.Preconditions")) {
      return Model.ASKS;
    }
    for (int at = 1; descriptor.charAt(at) != ')'; at++) {
      if (descriptor.charAt(at) == 'L') {
        int end = descriptor.indexOf(';', at);
        if (!IMMUTABLE_PARAMETERS.contains(descriptor.substring(at + 1, end))) {
          return Model.VALUES_OR_FOLLOW;
        }
        at = end;
      }
    }
    return Model.VALUES;
  }

  private static boolean isLock(String className) {
    return className.startsWith("java.util.concurrent.locks.")
        && (className.contains("Reentrant")
            || className.contains("Stamped")
            || className.endsWith("ConditionObject")
            || className.endsWith("LockSupport"));
  }
}
