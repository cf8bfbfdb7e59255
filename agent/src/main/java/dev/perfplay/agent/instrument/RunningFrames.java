package dev.perfplay.agent.instrument;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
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

  /** The methods of threads that were running or waiting for a monitor, as class#method. */
  private final Set<String> active = new HashSet<>();

  boolean wouldSuffer(Class<?> type) {
    Set<String> methods = onStacks(type);
    byte[] bytes = methods.isEmpty() ? null : ClassFiles.of(type);
    return bytes != null
        && methods.stream()
            .anyMatch(
                method ->
                    Loops.areNested(bytes, method) && staysAndComputes(type.getName(), method));
  }

  /**
   * The class's running methods that lock in a loop, which new probes do not reach until they
   * return.
   */
  List<String> lockingLoops(Class<?> type, byte[] bytes) {
    return onStacks(type).stream()
        .filter(
            method ->
                active.contains(type.getName() + '#' + method) && Loops.holdMonitor(bytes, method))
        .map(method -> type.getName() + '#' + method)
        .toList();
  }

  private Set<String> onStacks(Class<?> type) {
    if (Scope.isPlatform(type.getClassLoader())) {
      return Set.of();
    }
    if (!looked) {
      looked = true;
      Thread.getAllStackTraces().forEach(this::note);
    }
    return onStacks.getOrDefault(type.getName(), Set.of());
  }

  private void note(Thread thread, StackTraceElement[] stack) {
    Thread.State state = thread.getState();
    boolean isActive =
        state == Thread.State.BLOCKED
            || (state == Thread.State.RUNNABLE && stack.length > 0 && !stack[0].isNativeMethod());
    for (StackTraceElement frame : stack) {
      onStacks
          .computeIfAbsent(frame.getClassName(), name -> new HashSet<>())
          .add(frame.getMethodName());
      if (isActive) {
        active.add(frame.getClassName() + '#' + frame.getMethodName());
      }
    }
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
