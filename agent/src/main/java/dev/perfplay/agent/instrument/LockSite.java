package dev.perfplay.agent.instrument;

import dev.perfplay.agent.probe.access.Code;
import java.util.List;

/**
 * A place that takes a lock or waits on one.
 *
 * @param className the binary name
 * @param signature for a method that stayed synchronized, its index in {@code Sites.APPROACHED};
 *     otherwise -1
 * @param region the stores and calls between the acquire and its release, if they have probes
 */
public record LockSite(
    String className,
    String method,
    String file,
    int line,
    int endLine,
    boolean platform,
    int signature,
    List<Code> region,
    Span span) {
  /**
   * The site's instructions, by their positions in the method as it was before any probes.
   *
   * @param descriptor the method's
   * @param start that of the acquire, or -1 for a synchronized method
   * @param end the first that is past the region, or -1 if it goes on to the method's end
   * @param kept its {@link KeptLocals}
   */
  public record Span(String descriptor, int start, int end, List<Integer> kept) {
    boolean covers(int position) {
      return position > start && (end < 0 || position < end);
    }
  }
}
