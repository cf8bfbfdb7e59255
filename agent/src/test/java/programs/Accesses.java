package programs;

import java.io.FileOutputStream;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.zip.CRC32;

/**
 * One section for each way of reading or writing, run by two threads for the given milliseconds. A
 * second argument leaves out those that a dry run cannot follow.
 */
public final class Accesses {
  record Key(String name, List<Integer> parts) {}

  interface Tally {
    default void bump(Accesses accesses) {
      accesses.plain = 1;
    }
  }

  enum Kind implements Tally {
    ONE
  }

  static class Base {
    int inherited;
  }

  static final class Derived extends Base {}

  private final Object lock = new Object();
  private final ReentrantLock explicit = new ReentrantLock();
  private final Map<Object, String> map =
      new HashMap<>(Map.of("a", "b", new Key("k", List.of(1)), "c"));
  private final ConcurrentHashMap<Integer, Integer> concurrent = new ConcurrentHashMap<>();
  private final List<String> list = new ArrayList<>(List.of("x", "y"));
  private final String[] strings = new String[2];
  private final int[] numbers = new int[4];
  private final char[] letters = new char[4];
  private final AtomicLong atomic = new AtomicLong();
  private final LongAdder adder = new LongAdder();
  private final Random random = new Random(1);
  private final ByteBuffer heap = ByteBuffer.allocate(8);
  private final ByteBuffer direct = ByteBuffer.allocateDirect(8);
  private final StringBuilder builder = new StringBuilder();
  private final CRC32 checksum = new CRC32();
  private final Derived derived = new Derived();
  private final FileOutputStream file = new FileOutputStream("written");
  private final Field field = Accesses.class.getDeclaredField("plain");
  private final Method setter = Accesses.class.getDeclaredMethod("set", int.class);
  private final VarHandle handle = MethodHandles.lookup().unreflectVarHandle(field);
  private final MethodHandle methodHandle = MethodHandles.lookup().unreflect(setter);

  @SuppressWarnings("UnnecessaryLambda") // It is what is tested.
  private final IntSupplier lambda = () -> plain = 3;

  private final Consumer<String> reference = list::remove;
  private final Object loud =
      new Object() {
        @Override
        public String toString() {
          plain = 4;
          return "";
        }
      };

  int plain;
  long hits;
  int[] published;

  private Accesses() throws ReflectiveOperationException, IOException {}

  void set(int value) {
    plain = value;
  }

  void empty() {
    synchronized (lock) {
      Thread.onSpinWait();
    }
  }

  void emptyExplicit() {
    explicit.lock();
    try {
      Thread.onSpinWait();
    } finally {
      explicit.unlock();
    }
  }

  String readsMap() {
    synchronized (lock) {
      return map.get("a") + map.get(new Key("k", List.of(1)));
    }
  }

  String readsWithScratch() {
    synchronized (lock) {
      List<String> copy = new ArrayList<>();
      StringBuilder text = new StringBuilder();
      for (String each : list) {
        copy.add(each);
        text.append(each).append(plain);
      }
      return text + String.format("%s", copy.size());
    }
  }

  void counts() {
    synchronized (lock) {
      hits++;
      numbers[0] |= 2;
      atomic.incrementAndGet();
      adder.increment();
    }
  }

  long countsAndUses() {
    synchronized (lock) {
      return ++hits;
    }
  }

  void writesAfterPublishing() {
    synchronized (lock) {
      int[] fresh = new int[1];
      published = fresh;
      fresh[0] = 1;
    }
  }

  void writesInherited() {
    synchronized (lock) {
      derived.inherited = 1;
      ((Base) derived).inherited = 2;
    }
  }

  void writesConcurrentMap() {
    synchronized (lock) {
      concurrent.remove(1);
      concurrent.put(1, 1);
    }
  }

  long writesAtomic() {
    synchronized (lock) {
      return atomic.incrementAndGet();
    }
  }

  int writesRandom() {
    synchronized (lock) {
      return random.nextInt();
    }
  }

  Object writesToArray() {
    synchronized (lock) {
      return list.toArray(strings);
    }
  }

  void writesFill() {
    synchronized (lock) {
      Arrays.fill(numbers, 0);
    }
  }

  void writesChars() {
    synchronized (lock) {
      "ab".getChars(0, 2, letters, 1);
    }
  }

  void writesHeapBuffer() {
    synchronized (lock) {
      heap.putInt(0, 7);
    }
  }

  void writesDirectBuffer() {
    synchronized (lock) {
      direct.putInt(0, 7);
    }
  }

  void writesBuilder() {
    synchronized (lock) {
      builder.setLength(0);
    }
  }

  void writesChecksum() {
    synchronized (lock) {
      checksum.update(1);
    }
  }

  void writesVarHandle() {
    synchronized (lock) {
      handle.setVolatile(this, 1);
    }
  }

  void writesField() throws ReflectiveOperationException {
    synchronized (lock) {
      field.setInt(this, 1);
    }
  }

  void writesArrayByReflection() {
    synchronized (lock) {
      Array.setInt(numbers, 1, 1);
    }
  }

  void writesByInvoke() throws ReflectiveOperationException {
    synchronized (lock) {
      setter.invoke(this, 1);
    }
  }

  int writesInLambda() {
    synchronized (lock) {
      return lambda.getAsInt();
    }
  }

  void writesByMethodReference() {
    synchronized (lock) {
      list.add("z");
      reference.accept("z");
    }
  }

  String writesInToString() {
    synchronized (lock) {
      return "" + loud;
    }
  }

  void writesInDefaultMethod() {
    synchronized (lock) {
      Kind.ONE.bump(this);
    }
  }

  void writesFile() throws IOException {
    synchronized (lock) {
      file.write(new byte[0]);
    }
  }

  void writesByMethodHandle() throws Throwable {
    synchronized (lock) {
      methodHandle.invokeExact(this, 1);
    }
  }

  void takes() {
    explicit.lock();
  }

  void writesInCaller() {
    takes();
    try {
      plain = 5;
    } finally {
      explicit.unlock();
    }
  }

  private void runAll(boolean probesToo) throws Throwable {
    empty();
    emptyExplicit();
    readsMap();
    readsWithScratch();
    counts();
    countsAndUses();
    writesAfterPublishing();
    writesInherited();
    writesConcurrentMap();
    writesAtomic();
    writesRandom();
    writesToArray();
    writesFill();
    writesChars();
    writesHeapBuffer();
    writesBuilder();
    writesVarHandle();
    writesField();
    writesByInvoke();
    writesInLambda();
    writesByMethodReference();
    writesInToString();
    writesInDefaultMethod();
    if (probesToo) {
      writesDirectBuffer();
      writesChecksum();
      writesArrayByReflection();
      writesFile();
      writesByMethodHandle();
      writesInCaller();
    }
  }

  public static void main(String[] args) throws Exception {
    Accesses accesses = new Accesses();
    long end = System.nanoTime() + Long.parseLong(args[0]) * 1_000_000;
    Runnable work =
        () -> {
          try {
            for (int round = 0; round < 3 || System.nanoTime() < end; round++) {
              accesses.runAll(args.length == 1);
            }
          } catch (Throwable e) {
            throw new IllegalStateException(e);
          }
        };
    Thread other = new Thread(work);
    other.start();
    work.run();
    other.join();
  }
}
