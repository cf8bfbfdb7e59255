package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.internal.evidence.FieldUse;
import dev.perfplay.analysis.internal.evidence.ValueFlow;
import dev.perfplay.analysis.internal.section.Footprint;
import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.analysis.internal.section.Landmarks;
import dev.perfplay.analysis.internal.section.Touch;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.WaitReason;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One sampled section, cut into the parts that must stay under the lock and the gaps that need not.
 *
 * <p>The trace does not show data flow. So all between the first and last access of a location that
 * carries stays: in {@code state = slow(state)} the call does. The exception is a location that is
 * filled once, as a cache's slot is, where the work between the miss and the store can be repeated.
 */
final class Anatomy {
  /** A smaller gap is not worth moving: as a share of the section, and in steps. */
  private static final double MIN_GAP = 0.1;

  private static final double MIN_GAP_STEPS = 100;

  /** Steps miss what these cost: a line that another core has, and a call into the system. */
  private static final double SHARED_ACCESS_STEPS = 30;

  private static final double OPAQUE_STEPS = 3000;

  /** A stretch between two positions. */
  record Span(float from, float to) {
    double overlap(float otherFrom, float otherTo) {
      return Math.max(0, Math.min(to, otherTo) - Math.max(from, otherFrom));
    }

    boolean contains(float position) {
      return from < position && position < to;
    }
  }

  private final Hold hold;
  private final Symbols symbols;
  private final List<Span> kept = new ArrayList<>();
  private final List<Span> gaps = new ArrayList<>();
  private final BitSet carrying = new BitSet();
  private @Nullable NavigableSet<Float> accesses;
  private double length;
  private boolean carriesOpaque;

  /** What passes {@code unshared} is taken to carry nothing, since another remedy sees to it. */
  Anatomy(Hold hold, RoleEvidence.Seen at, Symbols symbols, Predicate<FieldUse> unshared) {
    this.hold = hold;
    this.symbols = symbols;
    this.length = hold.length;
    JdkOperations operations = new JdkOperations();
    for (int entry = 0; entry < hold.footprint.size(); entry++) {
      FieldUse use = at.sections().use(hold.footprint.nameAndSite(entry));
      if (!unshared.test(use)) {
        keepIfCarrying(entry, use, at);
      }
      String owner = JdkClasses.ownerOf(symbols.name(use.name), symbols.site(use.instruction));
      if (owner != null && hold.measure == Hold.Measure.STEPS) {
        operations.add(owner, hold.footprint.firstPosition(entry), carrying.get(entry));
        operations.add(owner, hold.footprint.lastPosition(entry), carrying.get(entry));
      }
    }
    kept.addAll(operations.carrying(MIN_GAP_STEPS));
    kept.sort(Comparator.comparingDouble(Span::from));
    float from = 0;
    for (Span span : kept) {
      addGap(from, span.from);
      from = Math.max(from, span.to);
    }
    addGap(from, hold.length);
  }

  List<Span> gaps() {
    return gaps;
  }

  /** The length that shares of the section refer to. */
  double length() {
    return length;
  }

  /** Whether the gap has accesses that carry on both sides. */
  boolean isInterior(Span gap) {
    return gap.from > 0 && gap.to < hold.length;
  }

  /** Whether the holder could have slept or blocked there without the lock. */
  boolean canMove(Landmarks.Idle idle) {
    return (!carriesOpaque || idle.reason() == WaitReason.SLEEP)
        && kept.stream().noneMatch(span -> span.contains(idle.position()));
  }

  /** Whether idle time that left no mark in this section is likely to be movable. */
  boolean canMoveUnplacedIdle() {
    return !carriesOpaque
        && !gaps.isEmpty()
        && gaps.stream().mapToDouble(gap -> gap.to - gap.from).sum() > length / 2;
  }

  private void keepIfCarrying(int entry, FieldUse use, RoleEvidence.Seen at) {
    Footprint footprint = hold.footprint;
    int own = at.run().flow().facts(hold, entry, at.twoThreads());
    int facts = own | use.facts(at.twoThreads());
    int flags = footprint.flags(entry);
    boolean updated = (flags & Touch.UPDATE) != 0 && (flags & Touch.EXPOSED) != 0;
    boolean carries =
        (facts & FieldUse.CARRIES) != 0
            || ((facts & FieldUse.CLASHES) != 0 && at.run().code().isUsedOutside(use.name))
            || ((facts & FieldUse.OVERLAPS) != 0 && updated);
    if (!carries) {
      return;
    }
    carrying.set(entry);
    boolean opaque = (flags & Touch.OPAQUE) != 0;
    carriesOpaque |= opaque;
    if (hold.measure == Hold.Measure.STEPS) {
      length += opaque ? OPAQUE_STEPS : SHARED_ACCESS_STEPS;
    }
    float first = footprint.firstPosition(entry);
    float last = opaque ? nextAfter(footprint.lastPosition(entry)) : footprint.lastPosition(entry);
    boolean filledOnce =
        !opaque
            && (flags & Touch.READ) != 0
            && (flags & Touch.WRITE) != 0
            && (own & ValueFlow.CHAINED) == 0;
    if (filledOnce || (updated && (flags & (Touch.READ | Touch.WRITE)) == 0)) {
      kept.add(new Span(first, first));
      kept.add(new Span(last, last));
    } else {
      kept.add(new Span(first, last));
    }
    Site instruction = symbols.site(use.instruction);
    if (instruction.platform() || JdkClasses.ownerOf(symbols.name(use.name), instruction) != null) {
      keepJdkCallsAt(first, last);
    }
  }

  /**
   * An opaque access is recorded as it begins, and may last until whatever is seen next. What
   * follows it with no work between, such as the buffer that it fills, is part of it.
   */
  private float nextAfter(float position) {
    if (accesses == null) {
      accesses = new TreeSet<>();
      for (int entry = 0; entry < hold.footprint.size(); entry++) {
        accesses.add(hold.footprint.firstPosition(entry));
        accesses.add(hold.footprint.lastPosition(entry));
      }
    }
    float end = hold.length;
    for (Landmarks.Call call : hold.calls()) {
      float edge = call.from() > position ? call.from() : call.to();
      end = edge > position ? Math.min(end, edge) : end;
    }
    float last = position;
    for (float next : accesses.subSet(position, false, Math.max(position, end), false)) {
      if (next - last > 1 || hold.measure == Hold.Measure.ACCESSES) {
        return next;
      }
      last = next;
    }
    return Math.max(position, end);
  }

  /** Nobody can move the first half of a {@code HashMap.get} out of a lock. */
  private void keepJdkCallsAt(float first, float last) {
    for (Landmarks.Call call : hold.calls()) {
      if ((call.contains(first) || call.contains(last))
          && JdkClasses.isIndivisible(symbols.name(call.name()))) {
        kept.add(new Span(call.from(), call.to()));
      }
    }
  }

  private void addGap(float from, float to) {
    Span gap = new Span(from, to);
    double size = to - from;
    boolean worthMoving =
        switch (hold.measure) {
          case STEPS -> size >= MIN_GAP_STEPS;
          case ACCESSES -> size >= 4 && hasOtherWork(gap);
          case NANOS -> hasOtherWork(gap);
        };
    if (size >= MIN_GAP * length && worthMoving) {
      gaps.add(gap);
    }
  }

  /** Time alone says nothing of what was done in it, and may belong to the access next to it. */
  private boolean hasOtherWork(Span gap) {
    for (int entry = carrying.nextClearBit(0);
        entry < hold.footprint.size();
        entry = carrying.nextClearBit(entry + 1)) {
      if (gap.contains(hold.footprint.firstPosition(entry))
          || gap.contains(hold.footprint.lastPosition(entry))) {
        return true;
      }
    }
    Landmarks landmarks = hold.landmarks;
    return landmarks != null
        && (landmarks.idles().stream()
                .anyMatch(idle -> gap.contains(idle.position()) && canMove(idle))
            || landmarks.calls().stream().anyMatch(call -> gap.contains(call.from())));
  }
}
