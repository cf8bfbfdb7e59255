package dev.perfplay.agent.probe.dry;

import dev.perfplay.agent.probe.Memory;
import java.lang.StackWalker.StackFrame;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Set;
import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The real frame that took a lock, with its locals. HotSpot's stack walker can give those of a
 * compiled frame without discarding its code, though only by an option that the JDK keeps to
 * itself.
 */
public final class LiveFrame
    implements Function<Stream<StackFrame>, LiveFrame>, Consumer<StackFrame> {
  private static final String PROBES = Memory.class.getPackageName() + '.';
  private static final String LOCKS = "java.util.concurrent.locks.";
  private static final int INTERPRETED = 1;

  /** Enough for the probes' own frames to come in the same batch. */
  private static final int EXPECTED_DEPTH = 8;

  private record Walker(
      StackWalker walker, Class<?> frame, Class<?> number, long value, long locals, long mode) {}

  private static volatile @Nullable Walker walker;

  private @Nullable StackFrame found;

  private LiveFrame() {}

  /** Says whether this JVM has the option. */
  public static boolean prepare() {
    try {
      Class<?> options = Class.forName("java.lang.StackWalker$ExtendedOption");
      Class<?> info = Class.forName("java.lang.LiveStackFrameInfo");
      Class<?> number = Class.forName("java.lang.LiveStackFrameInfo$PrimitiveSlot64");
      long option = offset(StackWalker.class, "extendedOption", options);
      Walker made =
          new Walker(
              StackWalker.getInstance(
                  Set.of(StackWalker.Option.RETAIN_CLASS_REFERENCE), EXPECTED_DEPTH),
              info,
              number,
              offset(number, "value", long.class),
              offset(info, "locals", Object[].class),
              offset(info, "mode", int.class));
      Object locals = options.getEnumConstants()[0];
      if (!locals.toString().equals("LOCALS_AND_OPERANDS")
          || ByteOrder.nativeOrder() != ByteOrder.LITTLE_ENDIAN) {
        return false;
      }
      Memory.UNSAFE.putReference(made.walker(), option, locals);
      walker = made;
      return true;
    } catch (ReflectiveOperationException | SecurityException otherJvm) {
      return false;
    }
  }

  private static long offset(Class<?> owner, String name, Class<?> type)
      throws NoSuchFieldException {
    if (owner.getDeclaredField(name).getType() != type) {
      throw new NoSuchFieldException(name);
    }
    return Memory.offset(owner, name);
  }

  /** The first frame outside the probes and the JDK's locks. */
  public static LiveFrame take() {
    return walker().walker().walk(new LiveFrame());
  }

  @Override
  public LiveFrame apply(Stream<StackFrame> stack) {
    Spliterator<StackFrame> frames = stack.spliterator();
    boolean more = true;
    while (found == null && more) {
      more = frames.tryAdvance(this);
    }
    return this;
  }

  @Override
  public void accept(StackFrame frame) {
    String name = frame.getClassName();
    found = name.startsWith(PROBES) || name.startsWith(LOCKS) ? null : frame;
  }

  StackFrame frame() {
    if (found == null) {
      throw Stop.atFault();
    }
    return found;
  }

  /** Copies as many locals as fit, from the slot on, and gives how many the frame has. */
  public int copyLocals(
      long[] numbers, @Nullable Object[] references, int first, List<Integer> kept) {
    Walker layout = walker();
    if (!layout.frame().isInstance(frame())) {
      throw Stop.atFault();
    }
    Object[] locals = (Object[]) Memory.UNSAFE.getReference(frame(), layout.locals());
    boolean interpreted = Memory.UNSAFE.getInt(frame(), layout.mode()) == INTERPRETED;
    for (int i = 0; first + i < numbers.length; i++) {
      Object local = i < locals.length ? locals[i] : Frame.HIDDEN;
      boolean number = layout.number().isInstance(local);
      numbers[first + i] = number ? Memory.UNSAFE.getLong(local, layout.value()) : 0;
      // An object that the JIT has kept in pieces shows as null.
      boolean doubtful = local == null && !interpreted && !kept.contains(i);
      references[first + i] = number || doubtful ? Frame.HIDDEN : local;
    }
    return locals.length;
  }

  private static Walker walker() {
    Walker prepared = walker;
    if (prepared == null) {
      throw Stop.atFault();
    }
    return prepared;
  }
}
