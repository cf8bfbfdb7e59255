package dev.perfplay.agent.instrument;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/**
 * Finds the classes that must not be redefined. The JVM never compiles a replaced method again, so
 * a frame that goes on running in one stays in the interpreter: harmless for a loop that only
 * calls, ruinous for one that computes.
 */
final class RunningFrames {
  private static final int LOOKS = 6;

  /** By class name, its methods that were on a stack. */
  private final Map<String, Set<String>> onStacks = new HashMap<>();

  private boolean looked;

  boolean wouldSuffer(Class<?> type) {
    if (Scope.isPlatform(type.getClassLoader())) {
      return false;
    }
    if (!looked) {
      looked = true;
      for (StackTraceElement[] stack : Thread.getAllStackTraces().values()) {
        for (StackTraceElement frame : stack) {
          onStacks
              .computeIfAbsent(frame.getClassName(), name -> new HashSet<>())
              .add(frame.getMethodName());
        }
      }
    }
    Set<String> methods = onStacks.getOrDefault(type.getName(), Set.of());
    byte[] bytes = methods.isEmpty() ? null : ClassFiles.of(type);
    return bytes != null
        && methods.stream()
            .anyMatch(
                method ->
                    Loops.areNested(bytes, method) && staysAndComputes(type.getName(), method));
  }

  /** Whether one thread has the method at the same depth in every look, and on top in any. */
  private static boolean staysAndComputes(String className, String method) {
    Map<Thread, Integer> depths = new HashMap<>();
    Set<Thread> computing = new HashSet<>();
    for (int look = 0; look < LOOKS && (look == 0 || !depths.isEmpty()); look++) {
      Map<Thread, Integer> seen = new HashMap<>();
      Thread.getAllStackTraces()
          .forEach(
              (thread, stack) -> {
                for (int i = 0; i < stack.length; i++) {
                  if (stack[i].getClassName().equals(className)
                      && stack[i].getMethodName().equals(method)) {
                    seen.put(thread, stack.length - i);
                    if (i == 0 && thread.getState() == Thread.State.RUNNABLE) {
                      computing.add(thread);
                    }
                  }
                }
              });
      if (look == 0) {
        depths.putAll(seen);
      } else {
        depths.entrySet().retainAll(seen.entrySet());
      }
      LockSupport.parkNanos(1_000_000);
    }
    return depths.keySet().stream().anyMatch(computing::contains);
  }
}
