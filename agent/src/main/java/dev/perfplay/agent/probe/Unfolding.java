package dev.perfplay.agent.probe;

import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * Moves one compiled frame to the interpreter before its dry run. The JIT may keep an object in
 * pieces, where no dry run can see it, and the move puts it together. The compiled code stays.
 */
public final class Unfolding {
  // The states of a thread's next dry run.
  static final byte NOT_DONE = 0;
  static final byte DUE = 1;
  static final byte DONE = 2;

  /** The sites at which a dry run has missed a variable. */
  private static final boolean[] NEEDED = new boolean[Sites.CAPACITY];

  /** It is made abstract as it is defined, since no compiler would then allow its one use. */
  static class Trap {}

  private Unfolding() {}

  public static void needAt(int site) {
    NEEDED[site] = true;
  }

  static boolean isNeededAt(int site) {
    return NEEDED[site];
  }

  /** Whether the frame's kept locals are whole, for the dry run that is beginning. */
  public static boolean wasDone(ThreadLog log) {
    boolean done = log.unfolding == DONE;
    log.unfolding = NOT_DONE;
    return done;
  }

  /**
   * The optimising compiler leaves an abstract class's {@code new} to the interpreter, and never
   * sees what follows. A compiler that does see it must keep whole what is passed on there.
   */
  @ForceInline
  @SuppressWarnings({"CheckReturnValue", "UnusedVariable"})
  static boolean ifDue(@Nullable ThreadLog log, @Nullable Object kept, @Nullable Object keptToo) {
    if (log == null || log.unfolding != DUE) {
      return false;
    }
    try {
      Object never = new Trap();
    } catch (InstantiationError | VirtualMachineError expected) {
      // Only getting here matters.
    }
    done(log, kept, keptToo);
    return true;
  }

  @DontInline
  private static void done(ThreadLog log, @Nullable Object unused, @Nullable Object unusedToo) {
    log.unfolding = DONE;
  }
}
