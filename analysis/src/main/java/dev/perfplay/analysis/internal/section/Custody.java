package dev.perfplay.analysis.internal.section;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Who holds a lock now. This is apart from the {@link Lock}, which another thread writes to. */
public final class Custody {
  final long id;
  public final Lock lock;

  /** The site that stands for its role, and its class or symbol; -1 before its first section. */
  public int roleSite = -1;

  public int name;

  /** Whether it ever had a shared holder. */
  public boolean readWrite;

  private @Nullable Hold owner;
  private @Nullable Int2ObjectOpenHashMap<Hold> readers;
  private long lastRelease;

  Custody(long id) {
    this.id = id;
    this.lock = new Lock(id);
  }

  void enter(Hold hold) {
    if (!hold.shared) {
      owner = hold;
      return;
    }
    readWrite = true;
    if (readers == null) {
      readers = new Int2ObjectOpenHashMap<>(2);
    }
    readers.put(hold.thread, hold);
  }

  void leave(Hold hold) {
    lastRelease = hold.released;
    if (!hold.shared) {
      owner = null;
    } else if (readers != null) {
      readers.remove(hold.thread);
    }
  }

  /** Whether a section is open that cannot run beside a new one. */
  boolean excludes(boolean shared) {
    return owner != null || (!shared && readers != null && !readers.isEmpty());
  }

  List<Hold> holders() {
    List<Hold> holders = new ArrayList<>(readers == null ? List.of() : readers.values());
    if (owner != null) {
      holders.add(owner);
    }
    return holders;
  }

  /** Since when it has been free, or {@link Long#MAX_VALUE}. */
  long freeSince() {
    return excludes(false) ? Long.MAX_VALUE : lastRelease;
  }
}
