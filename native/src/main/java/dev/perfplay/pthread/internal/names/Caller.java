package dev.perfplay.pthread.internal.names;

import dev.perfplay.trace.Site;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongPredicate;
import java.util.function.Predicate;

/**
 * Who asked for a lock or a wait, past the functions that only pass the request on.
 *
 * @param stack the site and its callers
 * @param address the call instruction in the program's own code, or else that of the site
 */
public record Caller(Site site, List<Site> stack, long address) {
  public static final Caller UNKNOWN = new Caller(Site.UNKNOWN, List.of(), 0);

  /**
   * Picks the caller from a stack.
   *
   * @param calls addresses inside call instructions, innermost first
   * @param isWrapper tells those whose function was seen to return at once with the lock held
   */
  public static Caller of(long[] calls, LongPredicate isWrapper, Names names) {
    List<Frame> frames = new ArrayList<>();
    for (long call : calls) {
      frames.addAll(names.framesAt(call));
    }
    Predicate<Frame> forwards =
        frame ->
            isWrapper.test(frame.address())
                || ((frame.inlined() || !frame.isProgram())
                    && Conventions.isLocking(frame.function()));
    Predicate<Frame> own = forwards.negate().and(Frame::isProgram);
    Optional<Frame> program = frames.stream().filter(own).findFirst();
    // Without line numbers, a lambda is known only by the template that it was inlined into.
    Frame chosen =
        frames.stream()
            .filter(forwards.negate().and(frame -> program.isEmpty() || !frame.isHeader()))
            .findFirst()
            .orElse(frames.get(0));
    List<Site> stack =
        frames.subList(frames.indexOf(chosen), frames.size()).stream()
            .filter(frame -> frame.equals(chosen) || !frame.isHeader())
            .map(Frame::site)
            .toList();
    Site via = program.filter(frame -> chosen.inSystemLibrary()).map(Frame::site).orElse(null);
    return new Caller(chosen.site().withVia(via), stack, program.orElse(chosen).address());
  }

  /** This caller, with a region that reaches the last of these instructions in its function. */
  public Caller reaching(Iterable<Long> instructions, Names names) {
    int end = site.endLine();
    for (long instruction : instructions) {
      for (Frame frame : names.framesAt(instruction)) {
        if (frame.function().equals(site.method()) && frame.site().file().equals(site.file())) {
          end = Math.max(end, frame.line());
        }
      }
    }
    Site region =
        new Site(site.method(), site.file(), site.line(), end, site.platform(), site.via());
    return new Caller(region, stack, address);
  }
}
