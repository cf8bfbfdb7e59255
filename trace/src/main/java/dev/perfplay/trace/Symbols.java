package dev.perfplay.trace;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The names, sites and stacks that events refer to by number. Numbers are dense, equal values have
 * one number, and 0 is the empty value. Not thread-safe.
 */
public final class Symbols {
  private final Table<String> names = new Table<>("");
  private final Table<Site> sites = new Table<>(Site.UNKNOWN);
  private final Table<List<Site>> stacks = new Table<>(List.of());

  public String name(int id) {
    return names.values.get(id);
  }

  public Site site(int id) {
    return sites.values.get(id);
  }

  /** The frames of a stack, innermost first. */
  public List<Site> stack(int id) {
    return stacks.values.get(id);
  }

  public int nameId(String name) {
    return names.id(name);
  }

  public int siteId(Site site) {
    return sites.id(site);
  }

  public int stackId(List<Site> frames) {
    return stacks.id(List.copyOf(frames));
  }

  public int nameCount() {
    return names.values.size();
  }

  public int siteCount() {
    return sites.values.size();
  }

  public int stackCount() {
    return stacks.values.size();
  }

  private static final class Table<T> {
    final List<T> values = new ArrayList<>();
    private final Map<T, Integer> ids = new HashMap<>();

    Table(T empty) {
      values.add(empty);
      ids.put(empty, 0);
    }

    int id(T value) {
      Integer known = ids.putIfAbsent(value, values.size());
      if (known != null) {
        return known;
      }
      values.add(value);
      return values.size() - 1;
    }
  }
}
