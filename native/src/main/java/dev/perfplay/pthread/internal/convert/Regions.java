package dev.perfplay.pthread.internal.convert;

import dev.perfplay.pthread.internal.spool.Records;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What is known of the code that each context's sections run, still as addresses. */
final class Regions {
  /** The first store or call on a side of a branch. The callee is 0 for a store, 1 if computed. */
  record Path(int context, long start, long effect, long callee) {}

  private final Int2ObjectMap<long[]> calls = new Int2ObjectOpenHashMap<>();
  private final Int2ObjectMap<LongSet> reached = new Int2ObjectOpenHashMap<>();
  private final Int2ObjectMap<LongSet> wrapperFrames = new Int2ObjectOpenHashMap<>();
  private final List<Path> otherSides = new ArrayList<>();
  private final LongSet ran = new LongOpenHashSet();
  private final LongSet callees = new LongOpenHashSet();

  /** The context of each lock's latest acquire. Threads are read one after the other. */
  private final Long2IntMap contextOfLock = new Long2IntOpenHashMap();

  void read(Records record) {
    int context = (int) record.subject();
    switch (record.type()) {
      case CONTEXT -> {
        // A return address may already belong to the next line.
        long[] frames = new long[record.detail()];
        Arrays.setAll(frames, i -> record.word(1 + i) - 1);
        calls.put(context, frames);
      }
      case ACQUIRE -> contextOfLock.put(record.subject(), (int) record.word(3));
      case RELEASE ->
          setOf(reached, contextOfLock.remove(record.subject())).add(record.address(2) - 1);
      case CALL -> {
        setOf(reached, contextOfLock.get(record.address(1))).add(record.subject());
        ran(record.subject());
        callees.add(record.word(2));
      }
      case WRAPPER -> setOf(wrapperFrames, context).add(record.detail());
      case BRANCH -> {
        ran(record.word(1));
        if (record.word(3) != 0) {
          otherSides.add(new Path(context, record.word(2), record.word(3), record.word(4)));
          callees.add(record.word(4));
        }
      }
      default -> throw new IllegalArgumentException(record.type().name());
    }
  }

  void ran(long instruction) {
    ran.add(instruction);
  }

  /** The calls on each context's stack, innermost first. */
  Int2ObjectMap<long[]> stacks() {
    return calls;
  }

  /** The calls whose functions returned at once with the lock held. */
  LongSet wrappers() {
    LongSet wrappers = new LongOpenHashSet();
    wrapperFrames.forEach(
        (context, frames) -> {
          long[] stack = calls.getOrDefault((int) context, new long[0]);
          frames
              .longStream()
              .filter(i -> i < stack.length)
              .forEach(i -> wrappers.add(stack[(int) i]));
        });
    return wrappers;
  }

  /** The calls and releases that the holder made in sections of this context. */
  LongSet reachedFrom(int context) {
    return reached.getOrDefault(context, LongSet.of());
  }

  List<Path> neverRan() {
    return otherSides.stream()
        .filter(path -> !ran.contains(path.start) && !ran.contains(path.effect))
        .toList();
  }

  LongSet callees() {
    return callees;
  }

  /** Every instruction that needs a line. */
  LongSet instructions() {
    LongSet all = new LongOpenHashSet();
    calls.values().forEach(stack -> Arrays.stream(stack).forEach(all::add));
    reached.values().forEach(all::addAll);
    neverRan().forEach(path -> all.add(path.effect));
    return all;
  }

  private static LongSet setOf(Int2ObjectMap<LongSet> sets, int context) {
    return sets.computeIfAbsent(context, (int key) -> new LongOpenHashSet());
  }
}
