package dev.perfplay.agent.probe.access;

import dev.perfplay.agent.probe.RuntimeProbes;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The classes that have access probes, and those that sections have asked for. */
public final class Shapes {
  /** By {@link RuntimeProbes#classKey}. */
  public static final Map<String, Shape> KNOWN = new ConcurrentHashMap<>();

  public static final Set<Class<?>> WANTED = ConcurrentHashMap.newKeySet();

  private Shapes() {}

  static @Nullable Shape known(Class<?> type) {
    return KNOWN.get(RuntimeProbes.classKey(type));
  }

  /** The class's shape, or null after asking the recorder for it. */
  static @Nullable Shape need(Class<?> type) {
    Shape shape = known(type);
    if (shape == null) {
      // Its methods are likely to call its superclasses', so save a round.
      for (Class<?> c = type; c != null && c != Object.class; c = c.getSuperclass()) {
        if (c == type || (known(c) == null && !Models.isModelled(c.getName()))) {
          WANTED.add(c);
        }
      }
    }
    return shape;
  }
}
