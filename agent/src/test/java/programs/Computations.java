package programs;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Function;
import java.util.function.LongBinaryOperator;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Functions of a number, which between them use every sort of instruction and call. */
final class Computations {
  static final int KINDS = 12;

  private static final VarHandle CELL = MethodHandles.arrayElementVarHandle(short[].class);
  private static final ThreadLocal<int[]> SCRATCH = ThreadLocal.withInitial(() -> new int[3]);
  private static final LongBinaryOperator MIXER = mixer(1L << 40, 'x', "salt");
  private static final ToLongFunction<String> LENGTH = String::length;

  record Point(int x, double y, String name) {}

  interface Shape {
    default long sides() {
      return 1;
    }
  }

  interface Polygon extends Shape {
    @Override
    default long sides() {
      return Shape.super.sides() + 2;
    }
  }

  static class Plain implements Shape, Cloneable {
    long wide;
    char letter;

    private long secret() {
      return 5;
    }

    long area(long scale) {
      return scale * secret() + wide + letter;
    }

    Plain copy() throws CloneNotSupportedException {
      return (Plain) clone();
    }
  }

  static final class Square extends Plain implements Polygon {
    long secret() {
      return 7;
    }

    @Override
    long area(long scale) {
      return super.area(scale) * 3 + secret();
    }
  }

  private Computations() {}

  static long of(int kind, long seed) throws Exception {
    return switch (kind) {
      case 0 -> integers(seed, (int) (seed >> 20));
      case 1 -> reals(seed, (int) seed % 1000);
      case 2 -> arrays(seed);
      case 3 -> choices(seed);
      case 4 -> exceptions(seed);
      case 5 -> dispatch(seed);
      case 6 -> lambdas(seed);
      case 7 -> text(seed);
      case 8 -> collections(seed);
      case 9 -> raw(seed);
      case 10 -> reflection(seed);
      default -> BigInteger.valueOf(seed).pow(3).mod(BigInteger.valueOf(1_000_003)).longValue();
    };
  }

  private static long integers(long a, int b) {
    long wide = (a / (b | 1)) + (a % 977) - (a << b) + (a >> b) + (a >>> b) + (-a & (a ^ b));
    int narrow = (b / 7) * (b % 13) - (b << (int) a) + (b >> 3) + (b >>> 5) + (-b | (b & 0x55));
    narrow += 300;
    return wide * 31 + narrow + (byte) b + (short) b + (char) b + (a < b ? 1 : 2) + (int) a;
  }

  private static long reals(long a, int b) {
    float f = ((float) a / (b + 0.5f) - 2f) * 1.1f + -(float) b % 7f;
    double d = ((double) a / (b - 0.25) + f) * 1.0 - -(double) b % 3.3 + Math.sqrt(Math.abs(b));
    double nan = Math.log(-1 - Math.abs(b));
    int order =
        (nan < d ? 1 : 0) + (nan > d ? 2 : 0) + ((float) nan <= f ? 4 : 0) + (f > b ? 8 : 0);
    return Double.doubleToLongBits(d)
        + Float.floatToIntBits((float) d)
        + (long) f
        + (int) d
        + (int) f
        + (long) (d * Math.pow(1.5, b % 5))
        + order;
  }

  @SuppressWarnings("AssignmentExpression") // For the instructions that it compiles to.
  private static long arrays(long seed) {
    long[][] grid = new long[3][4];
    char[] letters = {(char) seed, 0xffff};
    byte[] bytes = {(byte) seed, -1};
    boolean[] flags = {seed > 0};
    double[] reals = {(double) seed};
    float[] floats = {(float) seed};
    long chained = grid[1][2] = grid[2][3] += seed;
    int counted = bytes[0]++ + ++letters[1];
    int[] digits = new Random(seed).ints(9).toArray();
    System.arraycopy(digits, 0, digits, 2, 6);
    System.arraycopy(digits, 3, digits, 1, 5);
    int[] sorted = digits.clone();
    Arrays.sort(sorted);
    return chained
        + counted
        + letters[0]
        + bytes[1]
        + Arrays.hashCode(flags)
        + Arrays.hashCode(reals)
        + Arrays.hashCode(floats)
        + Arrays.deepHashCode(grid)
        + Arrays.hashCode(Arrays.copyOf(digits, 12))
        + Arrays.mismatch(sorted, digits);
  }

  private static long choices(long seed) {
    long dense =
        switch ((int) (seed % 5)) {
          case -1 -> 10;
          case 0 -> 20;
          case 1 -> 30;
          default -> 40;
        };
    long named =
        switch ("k" + (seed & 3)) {
          case "k0" -> 100;
          case "k2" -> 200;
          default -> 300;
        };
    return dense + named + TimeUnit.values()[(int) (seed & 3)].toNanos(3);
  }

  private static long exceptions(long seed) {
    long result = 0;
    try {
      try {
        result = Long.parseLong((seed & 1) == 0 ? "x" : "12");
        throw new IllegalStateException("at " + seed);
      } catch (IllegalArgumentException e) {
        result += 1000;
      } finally {
        result += 5;
      }
    } catch (RuntimeException e) {
      result += e.getMessage().hashCode();
    }
    return result;
  }

  @SuppressWarnings("AssignmentExpression") // As above.
  private static long dispatch(long seed) throws CloneNotSupportedException {
    Plain plain = (seed & 1) == 0 ? new Plain() : new Square();
    long both = plain.wide = seed;
    plain.letter = 0xfffd;
    Object point = new Point((int) seed, 0.5, "p");
    return both
        + plain.copy().area(3)
        + plain.sides()
        + (plain instanceof Polygon ? 11 : 0)
        + point.hashCode()
        + (point.equals(new Point((int) seed & ~1, 0.5, "p")) ? 13 : 0);
  }

  private static LongBinaryOperator mixer(long wide, char letter, String salt) {
    return (a, b) -> a * wide + b * letter + salt.length();
  }

  private static long lambdas(long seed) {
    Function<Integer, Long> widened = Long::valueOf;
    Function<String, StringBuilder> made = StringBuilder::new;
    return MIXER.applyAsLong(seed, 3)
        + LENGTH.applyAsLong("n" + seed)
        + mixer(seed, 'y', "").applyAsLong(2, seed)
        + widened.andThen(x -> x + seed).apply(4)
        + made.apply("abc").reverse().charAt(0)
        + IntStream.range(0, 4)
            .mapToObj(i -> Long.toHexString(seed * i))
            .sorted(Comparator.comparing(String::length).thenComparing(Comparator.reverseOrder()))
            .collect(Collectors.joining("-"))
            .hashCode();
  }

  private static long text(long seed) {
    String joined = "é" + seed + '€' + (byte) seed + null + List.of(1.5f) + true;
    return (long) joined.toUpperCase(Locale.ROOT).hashCode()
        + joined.replaceAll("\\d(?=\\d)", "*").intern().hashCode()
        + String.format(Locale.ROOT, "%-6s|%05d", "a", seed % 999).hashCode();
  }

  @SuppressWarnings("UnnecessaryAsync") // It is what is tested.
  private static long collections(long seed) {
    Map<Long, Integer> tree = new TreeMap<>();
    Map<Long, Integer> concurrent = new ConcurrentHashMap<>(2);
    ArrayDeque<Long> queue = new ArrayDeque<>(1);
    for (int i = 0; i < 8; i++) {
      tree.merge(seed * i % 5, i, Integer::sum);
      concurrent.computeIfAbsent(seed * i % 7, Long::intValue);
      queue.push(seed + i);
    }
    SCRATCH.get()[1] = (int) seed;
    return tree.toString().hashCode() + concurrent.hashCode() + queue.getLast() + SCRATCH.get()[1];
  }

  private static long raw(long seed) {
    ByteBuffer buffer = ByteBuffer.allocate(16).putLong(1, seed).putChar(9, (char) seed);
    AtomicLongArray cells = new AtomicLongArray(2);
    cells.addAndGet(1, seed);
    short[] shorts = {0, (short) seed};
    short old = (short) CELL.getAndBitwiseXor(shorts, 1, (short) -2);
    return buffer.getInt(3)
        + buffer.getShort(8)
        + buffer.get(2)
        + cells.compareAndExchange(1, seed & ~1, 9)
        + cells.get(1)
        + old
        + shorts[1];
  }

  private static long reflection(long seed) throws ReflectiveOperationException {
    Plain plain =
        Class.forName(Square.class.getName())
            .asSubclass(Plain.class)
            .getDeclaredConstructor()
            .newInstance();
    Plain.class.getDeclaredField("wide").setInt(plain, (int) seed);
    return (Long) Plain.class.getDeclaredMethod("area", long.class).invoke(plain, 2)
        + (Long) Plain.class.getDeclaredField("wide").get(plain)
        + Square.class.getSimpleName().hashCode()
        + Square.class.getEnclosingClass().getModifiers();
  }
}
