package dev.perfplay.analysis.internal.timing;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One object for each site that is used, made when it is first asked for. */
public final class BySite<T> {
  private final List<@Nullable T> values = new ArrayList<>();
  private final Supplier<T> factory;

  public BySite(Supplier<T> factory) {
    this.factory = factory;
  }

  public T get(int site) {
    T value = find(site);
    if (value == null) {
      while (values.size() <= site) {
        values.add(null);
      }
      value = factory.get();
      values.set(site, value);
    }
    return value;
  }

  public @Nullable T find(int site) {
    return site < values.size() ? values.get(site) : null;
  }

  public IntStream sites() {
    return IntStream.range(0, values.size()).filter(site -> values.get(site) != null);
  }
}
