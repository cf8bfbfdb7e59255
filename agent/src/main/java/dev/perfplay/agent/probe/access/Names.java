package dev.perfplay.agent.probe.access;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** Numbers the names of locations, so that a record holds no reference. The log must be busy. */
public final class Names {
  private static final Map<String, Integer> IDS = new ConcurrentHashMap<>();
  private static final Map<Integer, String> NAMES = new ConcurrentHashMap<>();
  private static final AtomicInteger LAST = new AtomicInteger();

  private Names() {}

  public static int id(String name) {
    Integer id = IDS.get(name);
    if (id == null) {
      // Two threads may give one name two numbers, which is harmless.
      id = LAST.incrementAndGet();
      NAMES.put(id, name);
      IDS.put(name, id);
    }
    return id;
  }

  public static String name(int id) {
    return NAMES.getOrDefault(id, "");
  }
}
