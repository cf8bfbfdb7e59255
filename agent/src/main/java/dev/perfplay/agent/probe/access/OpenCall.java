package dev.perfplay.agent.probe.access;

import org.jspecify.annotations.Nullable;

/** The call that a thread is making: its arguments, and what its model leaves for its return. */
final class OpenCall {
  private static final int MOST_ARGUMENTS = 256;

  /** Nested probes after which a modelled call outside any section is taken to have thrown. */
  private static final int MOST_HIDDEN_PROBES = 1_000_000;

  private @Nullable Object[] references = new Object[8];
  private long[] numbers = new long[8];
  int arguments;

  /** The modelled call that is running. Probes inside it say nothing that its model does not. */
  @Nullable Code hiddenBy;

  private int steps;
  private long inputSize;
  private long hiddenSince;
  private int hiddenProbes;

  /** Its result is a new object. */
  boolean allocates;

  /** A private object whose contents the result shares. */
  @Nullable Object copiedFrom;

  /** Array arguments that the call may change, in case no probe inside it tells. */
  @Nullable ArraySnapshot snapshots;

  /** An intrinsic whose body has yet to show that it ran, probes and all. */
  @Nullable Code intrinsic;

  @Nullable Object intrinsicReceiver;
  boolean intrinsicHidesArguments;

  void addArgument(@Nullable Object reference, long number) {
    if (arguments == references.length) {
      if (arguments == MOST_ARGUMENTS) {
        return;
      }
      Object[] moreReferences = new Object[MOST_ARGUMENTS];
      long[] moreNumbers = new long[MOST_ARGUMENTS];
      System.arraycopy(references, 0, moreReferences, 0, arguments);
      System.arraycopy(numbers, 0, moreNumbers, 0, arguments);
      references = moreReferences;
      numbers = moreNumbers;
    }
    references[arguments] = reference;
    numbers[arguments++] = number;
  }

  @Nullable Object reference(int index) {
    return index < arguments ? references[index] : null;
  }

  long number(int index) {
    return index < arguments ? numbers[index] : 0;
  }

  void dropArguments() {
    while (arguments > 0) {
      references[--arguments] = null;
    }
  }

  /** Takes the steps of the call, as {@link CallCost#of} gives them. */
  void hide(Code code, int steps, @Nullable Object receiver) {
    this.steps = steps;
    hiddenBy = code;
    hiddenProbes = 0;
    if (steps < 0) {
      inputSize = CallCost.sizeOf(receiver) + sizeOfArguments();
      hiddenSince = System.nanoTime();
    }
  }

  /** Numbers beside an array say how much of it is used, which may be a small part of a buffer. */
  long sizeOfArguments() {
    long range = -1;
    for (int i = 0; i < arguments; i++) {
      range = references[i] == null && numbers[i] > range ? numbers[i] : range;
    }
    long sum = 0;
    for (int i = 0; i < arguments; i++) {
      long size = CallCost.sizeOf(references[i]);
      boolean inPart = range >= 0 && range < size && !(references[i] instanceof String);
      sum += inPart ? range : size;
    }
    return sum;
  }

  /** The work of the modelled call that has just returned. */
  long hiddenSteps(Code code, @Nullable Object result) {
    if (steps >= 0) {
      return steps;
    }
    long measured = CallCost.measuredSteps(code, System.nanoTime() - hiddenSince);
    long most = CallCost.linearSteps(inputSize + CallCost.sizeOf(result));
    return steps == CallCost.LINEAR && most < measured ? most : measured;
  }

  /** Whether this probe is back in the frame that made the modelled call. */
  boolean resumesAt(Code code, Tracer tracer) {
    Code hidden = hiddenBy;
    if (code == hidden) {
      return true;
    }
    boolean threw = hidden != null && code.method == hidden.method;
    if (threw || (tracer.depth == 0 && ++hiddenProbes > MOST_HIDDEN_PROBES)) {
      // Its model has been applied, and its own frame caught the exception, so nothing is lost.
      clear();
      return true;
    }
    return false;
  }

  /** Any probe but a return shows that a pending intrinsic runs as bytecode. */
  void bodyRan() {
    if (intrinsic != null || hiddenBy != null) {
      clear();
    }
  }

  void clear() {
    hiddenBy = intrinsic = null;
    allocates = false;
    copiedFrom = intrinsicReceiver = null;
    snapshots = null;
  }
}
