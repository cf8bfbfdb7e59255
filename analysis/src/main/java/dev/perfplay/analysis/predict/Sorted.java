package dev.perfplay.analysis.predict;

import java.util.List;
import java.util.function.ToLongFunction;

/** Searches lists that are in order of time. */
final class Sorted {
  private Sorted() {}

  /** The index of the first item whose key is at least the value, or the size if there is none. */
  static <T> int firstAtLeast(List<T> sorted, ToLongFunction<T> key, long value) {
    int low = 0;
    int high = sorted.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (key.applyAsLong(sorted.get(middle)) < value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
