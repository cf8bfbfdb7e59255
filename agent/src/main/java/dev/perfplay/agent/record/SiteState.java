package dev.perfplay.agent.record;

import org.jspecify.annotations.Nullable;

/** What the recorder has learned about one acquire site. */
final class SiteState {
  /** A site has shown how it is used after this many sections. */
  private static final int TELLING_SECTIONS = 5000;

  /** A re-entry or a block is forgotten once the site's sections have grown this many times. */
  private static final int OUTGROWN = 4;

  /** One section in this many. */
  private static final int OFTEN = 20;

  private static final int PASSES_OF_A_PATH = 12;

  final int id;
  final boolean platform;

  /** Its index in {@code Sites.APPROACHED}, or -1. */
  final int signature;

  /** Waiting here is the JVM's start-up, which passes, and not worth an access window. */
  final boolean loadsClasses;

  /** Its index in each thread's counts once it is shared; until then -1. */
  int counter = -1;

  /** Sites that take the same lock objects form a tree, whose root stands for them all. */
  private @Nullable SiteState parent;

  /** How often in a row it ran out of samples without showing a shared lock. */
  int strikes;

  long refillAt;

  /** Its batches of samples in a row whose locks were all young instances of its own class. */
  int youngBatches;

  boolean sampledInBatch;
  boolean lastingInBatch;

  /** It is muted until it is recalled, and the JIT leaves its probes out. */
  boolean retired;

  /** The waiting seen since the last look, and its share of one thread's time, smoothed. */
  long newWaiting;

  double waitingShare;

  /** The same over a longer time, in which one pre-empted holder counts for little. */
  double steadyShare;

  final HeavyWaiting heavyWaiting = new HeavyWaiting();

  int waits;
  long firstWaitAt;
  long lastWaitAt;

  /** Its timed sections, and those among them whose lock no other thread had taken. */
  int timed;

  int timedPrivate;

  /** Nearly all of its locks are private and none was waited for, so it is only sampled again. */
  boolean demoted;

  /** It is muted for this window, and its counts are estimates. */
  boolean resting;

  long sections;
  long sectionsInWindow;
  long sharedAt;

  /** Its sections when it was last seen re-entered or blocked in. */
  private long neededEntryAt;

  /** The stack of the latest sample, by its number in the trace. */
  int stack;

  /** The mean time between its sections, up to the latest access window. */
  long interval;

  /** In the current access window: the sections that were not spoiled by its catching up. */
  int settled;

  int spoiled;
  private int spoiledAmongSettled;
  private int settledAtLastSpoil;
  long firstSettledAt;
  int firstSettledThread;
  boolean settledInTwoThreads;
  boolean wrote;
  int accessWindows;
  boolean everSettled;

  /** A dry run could not follow one of its sections. */
  boolean beyondDryRuns;

  /** If one cannot, a window with probes will come next. */
  boolean probesWouldFollow;

  boolean needsProbes;

  SiteState(int id, boolean platform, int signature, boolean loadsClasses) {
    this.id = id;
    this.platform = platform;
    this.signature = signature;
    this.loadsClasses = loadsClasses;
  }

  boolean isShared() {
    return counter >= 0 && !demoted;
  }

  boolean isKnown() {
    return sections > TELLING_SECTIONS;
  }

  void neededEntry() {
    neededEntryAt = sections;
  }

  /** A cache's first sections load classes and read files, which must not slow it for good. */
  boolean canDoWithoutEntry() {
    return sections > TELLING_SECTIONS + OUTGROWN * neededEntryAt;
  }

  SiteState root() {
    SiteState root = this;
    while (root.parent != null) {
      root = root.parent;
    }
    if (root != this) {
      parent = root;
    }
    return root;
  }

  void link(SiteState other) {
    SiteState mine = root();
    SiteState theirs = other.root();
    if (mine != theirs) {
      theirs.parent = mine;
    }
  }

  void beginAccessWindow(long start) {
    interval = sections == 0 ? Long.MAX_VALUE / 4 : (start - sharedAt) / sections;
    accessWindows++;
    settled = spoiled = spoiledAmongSettled = settledAtLastSpoil = 0;
    settledInTwoThreads = false;
  }

  /** Forgets that dry runs have seen it, since they could not see all that its lock guards. */
  void leaveToProbes() {
    needsProbes = true;
    everSettled = false;
    accessWindows = 0;
  }

  /** Whether its window is ending with one of its paths still out of sight. */
  boolean neverCaughtUp() {
    return spoiled > 0 && (settled == 0 || (isOftenSpoiled() && awaitsSpoiledPath()));
  }

  void spoil() {
    spoiled++;
    spoiledAmongSettled += settled > 0 ? 1 : 0;
    settledAtLastSpoil = settled;
  }

  /** Its whole sections may be just those of a short path, such as a cache's hits. */
  boolean isOftenSpoiled() {
    return spoiledAmongSettled * OFTEN > settled;
  }

  /** Whether the path that spoiled it, going by how often it did, has yet to be seen enough. */
  boolean awaitsSpoiledPath() {
    return (long) (settled - settledAtLastSpoil) * spoiledAmongSettled
        < (long) PASSES_OF_A_PATH * settledAtLastSpoil;
  }

  void settle(int thread) {
    if (settled++ == 0) {
      firstSettledAt = System.nanoTime();
      firstSettledThread = thread;
    }
    settledInTwoThreads |= thread != firstSettledThread;
    everSettled = true;
  }
}
