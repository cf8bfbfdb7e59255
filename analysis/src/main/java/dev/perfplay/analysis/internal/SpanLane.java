package dev.perfplay.analysis.internal;

import dev.perfplay.analysis.Timeline;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/** A lane of a timeline, in columns. */
final class SpanLane implements Timeline.Lane {
  private static final Timeline.State[] STATES = Timeline.State.values();

  private final int thread;
  private final String name;
  private final IntArrayList ranks;
  private final LongArrayList starts = new LongArrayList();
  private final LongArrayList ends = new LongArrayList();
  private final IntArrayList sitesAndStates = new IntArrayList();
  long from;
  long to;

  /**
   * @param ranks the rank of the finding for each site of the timeline
   */
  SpanLane(int thread, String name, long from, long to, IntArrayList ranks) {
    this.thread = thread;
    this.name = name;
    this.from = from;
    this.to = to;
    this.ranks = ranks;
  }

  void add(long start, long end, Timeline.State state, int site) {
    // A wait that began in one window can reach back before a section of the next.
    long earliest = starts.isEmpty() ? 0 : starts.getLong(starts.size() - 1);
    starts.add(Math.max(start, earliest));
    ends.add(Math.max(end, Math.max(start, earliest)));
    sitesAndStates.add(site * STATES.length + state.ordinal());
  }

  @Override
  public int thread() {
    return thread;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public long fromNanos() {
    return starts.isEmpty() ? from : Math.min(from, starts.getLong(0));
  }

  @Override
  public long toNanos() {
    return Math.max(fromNanos(), ends.isEmpty() ? to : Math.max(to, ends.getLong(ends.size() - 1)));
  }

  @Override
  public int size() {
    return starts.size();
  }

  @Override
  public long start(int span) {
    return starts.getLong(span);
  }

  @Override
  public long end(int span) {
    return ends.getLong(span);
  }

  @Override
  public Timeline.State state(int span) {
    return STATES[sitesAndStates.getInt(span) % STATES.length];
  }

  @Override
  public int site(int span) {
    return sitesAndStates.getInt(span) / STATES.length;
  }

  @Override
  public int rank(int span) {
    return ranks.getInt(site(span));
  }
}
