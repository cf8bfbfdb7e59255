package dev.perfplay.agent.probe;

import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/** A stack, which is cheap to capture this way and is decoded on the recorder's thread. */
public final class StackSample extends Exception {
  private static final long serialVersionUID = 1;

  public final @Nullable Class<?> lockClass;

  private StackSample(@Nullable Class<?> lockClass) {
    super(null, null, false, true);
    this.lockClass = lockClass;
  }

  @DontInline
  public static StackSample take(ThreadLog log, @Nullable Class<?> lockClass) {
    boolean wasBusy = log.busy;
    log.busy = true;
    try {
      return new StackSample(lockClass);
    } finally {
      log.busy = wasBusy;
    }
  }
}
