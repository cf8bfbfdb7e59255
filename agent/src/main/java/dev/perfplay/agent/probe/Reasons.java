package dev.perfplay.agent.probe;

/** Why a thread is blocked: the ordinals of the trace's {@code WaitReason}. */
public final class Reasons {
  public static final int OTHER = 0;
  public static final int SLEEP = 1;
  public static final int IO = 2;
  public static final int CONDITION = 3;
  public static final int NO_WORK = 4;
  public static final int QUEUE_EMPTY = 5;
  public static final int QUEUE_FULL = 6;
  public static final int SEMAPHORE = 7;
  public static final int LATCH = 8;
  public static final int BARRIER = 9;
  public static final int FUTURE = 10;
  public static final int RECORDER = 11;

  private Reasons() {}
}
