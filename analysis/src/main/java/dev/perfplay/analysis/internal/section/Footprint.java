package dev.perfplay.analysis.internal.section;

import dev.perfplay.analysis.PairKind;
import dev.perfplay.trace.Event;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The shared locations that one section touched. Entries are numbered from 0. */
public final class Footprint {
  public static final Footprint EMPTY = new Footprint(new long[0], 0, false);

  private static final int KEY = Touch.WORDS;
  private static final int NAME_AND_SITE = KEY + 1;
  private static final int POSITIONS = KEY + 2;
  private static final int STRIDE = KEY + 3;
  private static final int SCAN_LIMIT = 8;
  private static final int REUSE_LIMIT = 256 * STRIDE;

  private long[] words;
  private int size;
  private boolean writes;
  private @Nullable Long2IntOpenHashMap index;

  Footprint() {
    this(new long[SCAN_LIMIT * STRIDE], 0, false);
  }

  private Footprint(long[] words, int size, boolean writes) {
    this.words = words;
    this.size = size;
    this.writes = writes;
  }

  /** Locations are known by a 64-bit hash. A collision could only add a conflict. */
  private static long keyOf(Event access) {
    return HashCommon.murmurHash3(access.target) + access.slot;
  }

  /**
   * @param position how far into the section the access is
   * @param exposes whether a first access that is no write shows that the old value matters
   */
  void add(Event access, long nameAndSite, float position, boolean exposes) {
    long key = keyOf(access);
    int entry = find(key);
    int flags = Touch.flagsOf(access);
    boolean write = (flags & Touch.ANY_WRITE) != 0;
    boolean exposed =
        (flags & Touch.OPAQUE) != 0 || (entry < 0 && exposes && (flags & Touch.WRITE) == 0);
    flags |= exposed ? Touch.EXPOSED : 0;
    long last = Float.floatToRawIntBits(position);
    writes |= write;
    if (entry < 0) {
      int at = append(key) * STRIDE;
      Touch.set(
          words,
          at,
          write ? flags : flags | Touch.READ_FIRST,
          Touch.firstOf(access),
          Touch.secondOf(access));
      words[at + NAME_AND_SITE] = nameAndSite;
      words[at + POSITIONS] = last << 32 | last;
      return;
    }
    int at = entry * STRIDE;
    if (write && (words[at] & Touch.ANY_WRITE) == 0) {
      words[at + NAME_AND_SITE] = nameAndSite;
    }
    words[at + POSITIONS] = (words[at + POSITIONS] >>> 32) << 32 | last;
    Touch.follow(words, at, flags, Touch.firstOf(access), Touch.secondOf(access));
  }

  /** Hands over the contents, and leaves this one empty for the next section. */
  Footprint take() {
    if (size == 0) {
      return EMPTY;
    }
    Footprint taken = new Footprint(Arrays.copyOf(words, size * STRIDE), size, writes);
    if (words.length > REUSE_LIMIT) {
      words = new long[REUSE_LIMIT];
    }
    size = 0;
    writes = false;
    index = null;
    return taken;
  }

  /** The kind of the pair in which this section comes first. */
  public PairKind kindBefore(Footprint later) {
    if (size == 0 || later.size == 0) {
      return PairKind.NULL_LOCK;
    }
    if (!writes && !later.writes) {
      return PairKind.READ_READ;
    }
    boolean scanLater = later.size <= size;
    Footprint scanned = scanLater ? later : this;
    Footprint searched = scanLater ? this : later;
    PairKind kind = PairKind.DISJOINT_WRITE;
    for (int entry = 0; entry < scanned.size; entry++) {
      int match = searched.find(scanned.key(entry));
      if (match >= 0 && ((scanned.flags(entry) | searched.flags(match)) & Touch.ANY_WRITE) != 0) {
        int mine = scanLater ? match : entry;
        int theirs = scanLater ? entry : match;
        if (Touch.conflict(words, mine * STRIDE, later.words, theirs * STRIDE)) {
          return PairKind.TRUE_CONFLICT;
        }
        kind = PairKind.BENIGN;
      }
    }
    return kind;
  }

  public int size() {
    return size;
  }

  public boolean writes() {
    return writes;
  }

  public long key(int entry) {
    return words[entry * STRIDE + KEY];
  }

  public int flags(int entry) {
    return (int) words[entry * STRIDE];
  }

  /** The value read, or the bits set. */
  public long first(int entry) {
    return words[entry * STRIDE + 1];
  }

  /** The value written, or the bits cleared. */
  public long second(int entry) {
    return words[entry * STRIDE + 2];
  }

  /** The name in the upper half; below it the first instruction to write, or else to read. */
  public long nameAndSite(int entry) {
    return words[entry * STRIDE + NAME_AND_SITE];
  }

  public float firstPosition(int entry) {
    return Float.intBitsToFloat((int) (words[entry * STRIDE + POSITIONS] >>> 32));
  }

  public float lastPosition(int entry) {
    return Float.intBitsToFloat((int) words[entry * STRIDE + POSITIONS]);
  }

  private int find(long key) {
    if (size > SCAN_LIMIT) {
      return index().getOrDefault(key, -1);
    }
    for (int entry = 0; entry < size; entry++) {
      if (key(entry) == key) {
        return entry;
      }
    }
    return -1;
  }

  private Long2IntOpenHashMap index() {
    if (index == null) {
      index = new Long2IntOpenHashMap(Math.max(size, 64));
      for (int entry = 0; entry < size; entry++) {
        index.put(key(entry), entry);
      }
    }
    return index;
  }

  private int append(long key) {
    int at = size * STRIDE;
    if (at == words.length) {
      words = Arrays.copyOf(words, at * 2);
    }
    words[at + KEY] = key;
    if (index != null) {
      index.put(key, size);
    }
    return size++;
  }
}
