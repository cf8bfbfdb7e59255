package dev.perfplay.agent.probe;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/** Hooks in the runtime's own machinery: reflection, linking and child processes. */
public final class RuntimeProbes {
  /** By {@link #classKey}: the methods that were synchronized before they became blocks. */
  public static final Map<String, Set<String>> UNSYNCHRONIZED = new ConcurrentHashMap<>();

  /** What to add to {@code JAVA_TOOL_OPTIONS} for child processes. */
  public static volatile @Nullable String childOptions;

  private static final String TOOL_OPTIONS = "JAVA_TOOL_OPTIONS";

  /** As the command gives its own JVMs. It comes first, so that a value of the user's wins. */
  private static final String KEEP_RECOMPILING = "-XX:PerMethodRecompilationCutoff=10000 ";

  private static final long MODIFIERS = Memory.offset(Method.class, "modifiers");

  private RuntimeProbes() {}

  /** Names a class without keeping it or its loader alive. */
  public static String classKey(String binaryName, @Nullable ClassLoader loader) {
    return binaryName + '@' + System.identityHashCode(loader);
  }

  public static String classKey(Class<?> type) {
    return classKey(type.getName(), type.getClassLoader());
  }

  public static String descriptor(Class<?>[] parameters, Class<?> result) {
    StringBuilder text = new StringBuilder("(");
    for (Class<?> parameter : parameters) {
      text.append(parameter.descriptorString());
    }
    return text.append(')').append(result.descriptorString()).toString();
  }

  /** Shows reflection, and so the default serialVersionUID, the modifiers that the class had. */
  public static @Nullable ThreadLog declaredMethods(Object type, Object methods, long unused) {
    ThreadLog log = ThreadLogs.active();
    if (log != null) {
      log.busy = true;
    }
    try {
      Set<String> changed = UNSYNCHRONIZED.get(classKey((Class<?>) type));
      if (changed != null) {
        for (Method method : (Method[]) methods) {
          if (changed.contains(
              method.getName() + descriptor(method.getParameterTypes(), method.getReturnType()))) {
            Memory.UNSAFE.putInt(method, MODIFIERS, method.getModifiers() | Modifier.SYNCHRONIZED);
          }
        }
      }
      return null;
    } finally {
      if (log != null) {
        log.busy = false;
      }
    }
  }

  @DontInline
  public static @Nullable ThreadLog linking(
      @Nullable Object self, @Nullable Object related, long unused) {
    ThreadLog log = ThreadLogs.active();
    if (log != null) {
      log.linking++;
    }
    return log;
  }

  public static void afterLinking(
      ThreadLog log, @Nullable Object self, boolean ok, @Nullable Object result) {
    log.linking--;
  }

  /** The environment for a child process. The program's own map stays as it is. */
  public static @Nullable Map<String, String> childEnvironment(
      @Nullable Map<String, String> given) {
    String options = childOptions;
    if (options == null) {
      return given;
    }
    Map<String, String> environment = new ProcessBuilder().environment();
    if (given != null) {
      environment.clear();
      environment.putAll(given);
    }
    String own = environment.get(TOOL_OPTIONS);
    if (own == null || !own.contains(options)) {
      environment.put(TOOL_OPTIONS, KEEP_RECOMPILING + (own == null ? "" : own + ' ') + options);
    }
    return environment;
  }
}
