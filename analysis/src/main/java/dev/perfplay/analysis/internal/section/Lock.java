package dev.perfplay.analysis.internal.section;

import dev.perfplay.trace.Event;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import org.jspecify.annotations.Nullable;

/**
 * One lock object. The stages after the tracker keep their state for it here, since with a million
 * locks each table of their own would cost a cache miss for every section.
 */
public final class Lock {
  public final long id;

  /** The first thread to take it, and the first whose accesses were seen; 0 for none. */
  public int firstThread;

  public int firstTracedThread;

  /** Who held it lately. Only contended locks with several sites have one. */
  public @Nullable HolderLog holders;

  /** The latest known sections of a few threads, in a recording in windows. */
  public @Nullable Hold @Nullable [] recent;

  /** The number of the replay that the following times belong to, and of its history. */
  public int replay;

  public int generation;

  /** In that replay: the latest release of all, and of exclusive holders. */
  public long anyRelease;

  public long exclusiveRelease;

  /** In that replay: what every later section follows, and what exclusive ones follow too. */
  public long barrier;

  public long sharedBarrier;

  /** Whether it ever had a shared holder. */
  public boolean hadReaders;

  /** The latest exclusive section, which may still be open. */
  private @Nullable Hold owner;

  /** The latest exclusive section that can form a pair. */
  private @Nullable Hold last;

  /** Each thread's latest shared section since then. */
  private @Nullable Int2ObjectOpenHashMap<Hold> readers;

  Lock(long id) {
    this.id = id;
  }

  /** A section that holds the lock now, or else the one that last did. */
  private @Nullable Hold latestHolder() {
    Hold latest = owner;
    if (readers != null) {
      for (Hold reader : readers.values()) {
        latest = reader;
        if (!reader.closed) {
          break;
        }
      }
    }
    return latest;
  }

  /** The section of another thread that a failed attempt waited behind, if there was one. */
  public @Nullable Hold blockerOf(Event attempt) {
    Hold holder = latestHolder();
    boolean blocked =
        attempt.waited > 0
            && holder != null
            && holder.thread != attempt.thread
            && (!holder.closed || holder.released > attempt.time - attempt.waited);
    return blocked ? holder : null;
  }

  /** Pairs the section with those that it directly follows, and makes it the latest. */
  public void append(Hold hold) {
    if (hold.shared) {
      hadReaders = true;
      if (readers == null) {
        readers = new Int2ObjectOpenHashMap<>(2);
      }
      if (readers.put(hold.thread, hold) == null && last != null) {
        pair(last, hold);
      }
    } else {
      if (readers != null) {
        readers.values().forEach(reader -> pair(reader, hold));
        readers = null;
      } else if (last != null) {
        pair(last, hold);
      }
      owner = hold;
      last = hold.window.formsPairs() ? hold : last;
    }
    for (Pair pair = hold.pairs; pair != null && hold.wasBlocked(); pair = pair.sibling) {
      if (pair.first.released == hold.freedAt) {
        pair.blocking = true;
        break;
      }
    }
  }

  private static void pair(Hold first, Hold second) {
    if (first.thread != second.thread
        && first.window == second.window
        && first.window.formsPairs()) {
      second.pairs = new Pair(first, second, second.pairs);
      second.freedAt = Math.max(second.freedAt, first.released);
    }
  }
}
