package dev.perfplay.agent.instrument;

import java.lang.instrument.Instrumentation;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds a class by name without running a class loader's code. */
final class LoadedClasses {
  private final Method find;

  LoadedClasses(Instrumentation jvm) throws NoSuchMethodException {
    // To the agent's own loader alone.
    jvm.redefineModule(
        Object.class.getModule(),
        Set.of(),
        Map.of(),
        Map.of("java.lang", Set.of(LoadedClasses.class.getModule())),
        Set.of(),
        Map.of());
    find = ClassLoader.class.getDeclaredMethod("findLoadedClass", String.class);
    find.setAccessible(true);
  }

  @Nullable Class<?> find(@Nullable ClassLoader loader, String name) {
    try {
      return loader == null
          ? Class.forName(name, false, null)
          : (Class<?>) find.invoke(loader, name);
    } catch (ReflectiveOperationException | LinkageError absent) {
      return null;
    }
  }
}
