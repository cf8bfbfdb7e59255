package dev.perfplay.analysis.internal.evidence;

import dev.perfplay.analysis.internal.section.Touch;

/** What one instruction did to one field, in the sections of one acquire site. */
public final class FieldUse {
  /** It touched a location whose accesses do not commute. */
  public static final int CLASHES = 1;

  /** Some section used the value that such a location had before. */
  public static final int CARRIES = 1 << 1;

  /** It touched a location that is written, and that an earlier section had touched. */
  public static final int OVERLAPS = 1 << 2;

  /** Some section read such a location. */
  public static final int READ_BACK = 1 << 3;

  /** In place of a thread: several were seen, or the recording missed none. */
  public static final int ENOUGH_THREADS = -1;

  public final int name;
  public final int instruction;

  /** The {@link Touch} flags of its accesses. */
  public int accesses;

  public long readingSections;
  public long writingSections;

  /** Whether a section read one of its locations, and changed it too. */
  public boolean readAndChanged;

  /** Whether a whole section left one of its locations with another value than it found. */
  public boolean leftChanged;

  /** Whether it was seen in a section that was seen whole. */
  public boolean inWholeSection;

  /** The one thread that it was seen in, or {@link #ENOUGH_THREADS}. */
  public int thread;

  /** The facts above, over locations that several threads touched, and over all. */
  private int betweenThreads;

  private int betweenSections;
  private long touches;
  private long revisits;
  private long lastReader;
  private long lastWriter;

  FieldUse(int name, int instruction) {
    this.name = name;
    this.instruction = instruction;
  }

  void add(long section, int flags, int inThread, boolean whole) {
    thread = thread == 0 || thread == inThread ? inThread : ENOUGH_THREADS;
    inWholeSection |= whole;
    accesses |= flags;
    readAndChanged |= (flags & Touch.READ) != 0 && (flags & (Touch.CHANGED | Touch.UPDATE)) != 0;
    leftChanged |= whole && (flags & Touch.ANY_WRITE) != 0 && (flags & Touch.RESTORED) == 0;
    if ((flags & Touch.READ) != 0 && lastReader != section) {
      lastReader = section;
      readingSections++;
    }
    if ((flags & Touch.ANY_WRITE) != 0 && lastWriter != section) {
      lastWriter = section;
      writingSections++;
    }
  }

  /** Takes what {@link ValueFlow} says of a location that it has just touched. */
  void learn(int facts) {
    betweenSections |= facts;
    betweenThreads |= (facts & ValueFlow.MANY_THREADS) != 0 ? facts : 0;
    touches++;
    revisits += (facts & OVERLAPS) != 0 ? 1 : 0;
  }

  /** Whether it mostly touched written locations that an earlier section had touched. */
  public boolean isOftenRevisited() {
    return 2 * revisits > touches;
  }

  /**
   * The facts about its locations. Where only one thread was watched, nothing shows a location to
   * be that thread's own, so sections stand in for threads.
   */
  public int facts(boolean twoThreadsSeen) {
    return twoThreadsSeen ? betweenThreads : betweenSections;
  }
}
