package dev.perfplay.agent.probe;

/**
 * What to do at each acquire site. The recorder's thread writes these tables and probes race to
 * read and decrement them, which at worst records a section more or less.
 */
public final class Sites {
  public static final int CAPACITY = 1 << 16;

  /** Nothing, which is what makes a hot private lock cheap. */
  public static final byte MUTED = 0;

  /** Not known to be shared: recorded in any window until its quota runs out. */
  public static final byte SAMPLED = 1;

  /** Counted always, and recorded in timing windows. */
  public static final byte SHARED = 2;

  /** As {@link #SHARED}, and recorded with its accesses in this window until its quota runs out. */
  public static final byte TRACED = 3;

  public static final byte[] STATE = new byte[CAPACITY];
  public static final int[] QUOTA = new int[CAPACITY];
  public static final int[] STACK_QUOTA = new int[CAPACITY];

  /** Sections here are so rare that one may wait a moment for its code to get probes. */
  public static final boolean[] PATIENT = new boolean[CAPACITY];

  /** Its next section is not to have a dry run, so that a site inside it can. */
  static final boolean[] GIVES_TURN = new boolean[CAPACITY];

  /** Hot, and not lately re-entered or blocked in: counting it needs no entry among the held. */
  public static final boolean[] COUNT_ONLY = new boolean[CAPACITY];

  /** Seen re-entered or blocked in since the recorder last looked. */
  public static final boolean[] NEEDS_ENTRY = new boolean[CAPACITY];

  /** Seen to take a monitor that its thread held already. */
  static final boolean[] REENTERS = new boolean[CAPACITY];

  /** A shared site's index in each thread's counts. */
  public static final int[] COUNTER = new int[CAPACITY];

  /** Identifies the method that holds the site. */
  public static final int[] METHOD = new int[CAPACITY];

  /** Locks whose caller the recorder has yet to learn, each at its id modulo the length. */
  public static final int[] STACK_WANTED = new int[256];

  /** By a hash of name and descriptor: a method that stayed synchronized and is shared. */
  public static final boolean[] APPROACHED = new boolean[1024];

  /** How many more long waits may bring their stack for now. */
  public static int longWaitStacks;

  private Sites() {}
}
