package dev.perfplay.agent.probe.dry;

import dev.perfplay.agent.probe.Memory;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The classes that one window's dry runs have needed. The recorder's thread fetches them, since
 * that runs other agents' code, which must not run under one of the program's locks.
 */
public final class Library {
  /**
   * Where a site's sections begin.
   *
   * @param position that of the instruction that takes the lock, or -1 for a synchronized method
   * @param mostLocals the size of its frame, with the recorder's own locals
   * @param kept the locals that no JIT can hide from a frame that was unfolded
   */
  public record Entrance(
      String className,
      String method,
      String descriptor,
      int line,
      int position,
      int mostLocals,
      List<Integer> kept) {}

  /** That of the current window, or null if it has no dry runs. */
  public static volatile @Nullable Library current;

  /** By site. */
  public final Map<Integer, Entrance> entrances = new ConcurrentHashMap<>();

  /** The method in which a site's sections were last seen to begin. */
  public final Map<Integer, Body> entered = new ConcurrentHashMap<>();

  public final Map<Class<?>, ClassImage> images = new ConcurrentHashMap<>();

  /** The classes that cannot be read, each with why. */
  public final Map<Class<?>, String> refusals = new ConcurrentHashMap<>();

  public final Set<Class<?>> wanted = ConcurrentHashMap.newKeySet();

  private final Thread recorder = Thread.currentThread();

  /** Waits for the recorder if need be, but no later than the deadline. */
  @SuppressWarnings("ThreadPriorityCheck") // A sleep is too long, and parking would eat a permit.
  ClassImage image(Class<?> type, long deadline) {
    for (boolean asked = false; ; asked = true) {
      ClassImage image = images.get(type);
      if (image != null) {
        return image;
      }
      String refusal = refusals.get(type);
      if (refusal != null) {
        throw Stop.because("it used " + type.getName() + ", " + refusal);
      }
      if (!asked) {
        wanted.add(type);
        Memory.UNSAFE.unpark(recorder);
      }
      if (current != this || System.nanoTime() - deadline > 0) {
        throw Stop.forNow();
      }
      Thread.yield();
    }
  }
}
