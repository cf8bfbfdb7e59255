package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.internal.evidence.Evidence;
import dev.perfplay.analysis.internal.evidence.FieldUse;
import dev.perfplay.analysis.internal.section.Touch;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** One field or symbol, over all the sections of a role. */
final class Field {
  /** A JVM's array that is known by its type alone, and native memory without a symbol. */
  private static final Pattern NAMELESS =
      Pattern.compile(
          "(boolean|byte|char|short|int|long|float|double)(\\[])+|heap\\(.*|memory used in .*|other memory");

  private final String name;
  private final Map<Site, Long> writers = new LinkedHashMap<>();
  private final Set<Site> readingWriters = new LinkedHashSet<>();
  private final Set<String> owners = new LinkedHashSet<>();
  private final Map<Evidence, Integer> threadByRun = new HashMap<>();
  private int facts;
  private int accesses;
  private boolean usedOutside;
  private boolean usedByProgram;
  private boolean inWholeSection;
  private boolean leftChanged;
  private boolean revisited;
  private long sections;

  Field(String name) {
    this.name = name;
  }

  void add(FieldUse use, RoleEvidence.Seen at, Symbols symbols) {
    int useFacts = use.facts(at.twoThreads());
    Site instruction = symbols.site(use.instruction);
    boolean outside = use.name != 0 && at.run().code().isUsedOutside(use.name);
    threadByRun.merge(at.run(), use.thread, (a, b) -> a.equals(b) ? a : FieldUse.ENOUGH_THREADS);
    inWholeSection |= use.inWholeSection;
    leftChanged |= use.leftChanged;
    revisited |= use.isOftenRevisited();
    facts |= useFacts;
    accesses |= use.accesses;
    usedOutside |= outside;
    sections += Math.max(use.readingSections, use.writingSections);
    if (use.writingSections > 0) {
      Site writer = use.instruction == 0 ? symbols.site(at.site()) : instruction;
      writers.merge(writer, use.writingSections, Long::sum);
      if (use.readAndChanged) {
        readingWriters.add(writer);
      }
    }
    String owner = JdkClasses.ownerOf(name, instruction);
    if (owner != null) {
      owners.add(owner);
    } else {
      usedByProgram |= (useFacts & FieldUse.CARRIES) != 0 || (outside && clashes());
    }
  }

  String name() {
    return name;
  }

  /** Roughly in how many sections it was seen. */
  long sections() {
    return sections;
  }

  /** The instructions that wrote it, with the number of sections for each. */
  Map<Site, Long> writers() {
    return writers;
  }

  /** Those of the writers that changed a location which their section also read. */
  Set<Site> readingWriters() {
    return readingWriters;
  }

  /** The JDK collections or formatters that it belongs to. */
  Set<String> owners() {
    return owners;
  }

  boolean isWritten() {
    return (accesses & Touch.ANY_WRITE) != 0;
  }

  boolean isOpaque() {
    return (accesses & Touch.OPAQUE) != 0;
  }

  boolean isUpdated() {
    return (accesses & Touch.UPDATE) != 0;
  }

  boolean overlaps() {
    return (facts & FieldUse.OVERLAPS) != 0;
  }

  boolean clashes() {
    return (facts & FieldUse.CLASHES) != 0;
  }

  /** Whether values pass through it from one section to another, in an order that matters. */
  boolean carries() {
    return (facts & FieldUse.CARRIES) != 0 || (clashes() && usedOutside);
  }

  boolean isScratch() {
    return clashes() && !carries();
  }

  /** Whether threads update it in ways that commute, as they do a counter. */
  boolean isCounter() {
    return overlaps() && isUpdated() && !clashes();
  }

  /** Whether it is the program's own, and several sections update it. */
  boolean canBeAtomic() {
    return overlaps() && isUpdated() && !isInternal();
  }

  /** Whether the program's source has it, unlike a field of the JDK or nameless memory. */
  boolean isProgramField() {
    return !JdkClasses.isPlatformName(name) && !NAMELESS.matcher(name).matches();
  }

  /** Whether it only looks like one thread's own, because no window saw another thread use it. */
  boolean isOfUnknownOwner() {
    return isWritten()
        && inWholeSection
        && !overlaps()
        && !threadByRun.containsValue(FieldUse.ENOUGH_THREADS);
  }

  /**
   * Whether threads change so many of its locations that a window may well see no two meet. A
   * thread would come back to one that is its own.
   */
  boolean isScattered() {
    return (isUpdated() || !readingWriters.isEmpty())
        && inWholeSection
        && !overlaps()
        && !revisited
        && !isOfUnknownOwner();
  }

  /** Whether it carries, but every section leaves it as it found it. */
  boolean isRestored() {
    return carries() && inWholeSection && !leftChanged && !usedOutside;
  }

  boolean isReadBack() {
    return (facts & FieldUse.READ_BACK) != 0;
  }

  boolean isUsedOutside() {
    return usedOutside;
  }

  /** Whether only a JDK collection or formatter carries values through it. */
  boolean isInternal() {
    return !owners.isEmpty() && !usedByProgram;
  }

  /** Whether it is internal to an object of which each thread can have its own. */
  boolean isInFormatter() {
    return isInternal() && owners.stream().noneMatch(JdkClasses::isCollection);
  }
}
