package dev.perfplay.agent.instrument;

import static dev.perfplay.agent.instrument.Hook.ARGUMENT;
import static dev.perfplay.agent.instrument.Hook.NOTHING;
import static dev.perfplay.agent.instrument.Hook.SELF;

import dev.perfplay.agent.probe.BlockingProbes;
import dev.perfplay.agent.probe.CarrierProbes;
import dev.perfplay.agent.probe.ConditionWaits;
import dev.perfplay.agent.probe.LockProbes;
import dev.perfplay.agent.probe.QueueProbes;
import dev.perfplay.agent.probe.RuntimeProbes;
import dev.perfplay.agent.probe.SynchronizerProbes;
import dev.perfplay.agent.probe.ThreadProbes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Which methods have hooks. A name covers its overloads, and one that a JDK lacks is passed over.
 */
final class Hooks {
  static final String PROCESS = "java/lang/ProcessImpl";

  private static final String CONCURRENT = "java/util/concurrent/";
  private static final String LOCKS = CONCURRENT + "locks/";
  private static final Map<String, Map<String, Hook>> BY_CLASS = new HashMap<>();

  static {
    locks();
    synchronizers();
    queues();
    threads();
    runtime();
  }

  private Hooks() {}

  static boolean covers(String className) {
    return BY_CLASS.containsKey(className) || className.equals(PROCESS);
  }

  static @Nullable Hook of(String className, String method, String descriptor) {
    Map<String, Hook> hooks = BY_CLASS.get(className);
    return hooks == null ? null : hooks.getOrDefault(method, hooks.get(method + descriptor));
  }

  private static void locks() {
    String[] acquires = {"lock", "lockInterruptibly", "tryLock"};
    for (String type : List.of("ReentrantLock", "ReentrantReadWriteLock$WriteLock")) {
      add(LOCKS + type, lock("exclusive", "afterAcquire", "sync"), acquires);
      add(LOCKS + type, lock("releaseExclusive", "afterRelease", "sync"), "unlock");
    }
    String readLock = LOCKS + "ReentrantReadWriteLock$ReadLock";
    add(readLock, lock("shared", "afterAcquire", "sync"), acquires);
    add(readLock, lock("releaseShared", "afterRelease", "sync"), "unlock");

    String stamped = LOCKS + "StampedLock";
    add(
        stamped,
        lock("stamped", "afterAcquire", SELF),
        "writeLock",
        "tryWriteLock",
        "writeLockInterruptibly");
    add(
        stamped,
        lock("shared", "afterAcquire", SELF),
        "readLock",
        "tryReadLock",
        "readLockInterruptibly");
    add(
        stamped,
        lock("releaseExclusive", "afterRelease", SELF),
        "unlockWrite",
        "unstampedUnlockWrite",
        "tryUnlockWrite");
    add(
        stamped,
        lock("releaseShared", "afterRelease", SELF),
        "unlockRead",
        "unstampedUnlockRead",
        "tryUnlockRead");
    add(stamped, conversion("toExclusive"), "tryConvertToWriteLock");
    add(stamped, conversion("toShared"), "tryConvertToReadLock");
    add(stamped, conversion("toOptimistic"), "tryConvertToOptimisticRead");

    for (String type : List.of("AbstractQueuedSynchronizer", "AbstractQueuedLongSynchronizer")) {
      String condition = LOCKS + type + "$ConditionObject";
      add(
          condition,
          new Hook(ConditionWaits.class, "await", "afterAwait", "this$0"),
          "await",
          "awaitNanos",
          "awaitUninterruptibly",
          "awaitUntil");
      add(
          condition,
          new Hook(ConditionWaits.class, "signal", null, "this$0"),
          "signal",
          "signalAll");
    }
    add(
        LOCKS + "LockSupport",
        new Hook(BlockingProbes.class, "park", "afterPark", NOTHING),
        "park",
        "parkNanos",
        "parkUntil");
    add(LOCKS + "LockSupport", new Hook(BlockingProbes.class, "unpark", null, NOTHING), "unpark");
  }

  private static void synchronizers() {
    add(CONCURRENT + "CountDownLatch", order("countDown", null), "countDown");
    add(CONCURRENT + "CountDownLatch", order("awaitLatch", "afterArrivals"), "await");
    add(
        CONCURRENT + "CyclicBarrier",
        new Hook(SynchronizerProbes.class, "awaitBarrier", "afterArrivals", "generation"),
        "await");
    add(CONCURRENT + "Phaser", order("arrivePhaser", null), "arrive", "arriveAndDeregister");
    add(CONCURRENT + "Phaser", order("arriveAndAwait", "afterArrivals"), "arriveAndAwaitAdvance");
    add(
        CONCURRENT + "Phaser",
        order("awaitPhase", "afterArrivals"),
        "awaitAdvance",
        "awaitAdvanceInterruptibly");
    add(CONCURRENT + "Semaphore", order("release", null), "release");
    add(
        CONCURRENT + "Semaphore",
        order("acquire", "afterAcquire"),
        "acquire",
        "acquireUninterruptibly",
        "tryAcquire");
    add(CONCURRENT + "FutureTask", order("complete", null), "set", "setException");
    add(CONCURRENT + "FutureTask", order("awaitFuture", "afterFuture"), "get");
    add(
        CONCURRENT + "CompletableFuture",
        order("complete", null),
        "internalComplete",
        "completeNull",
        "completeValue",
        "completeThrowable",
        "completeRelay");
    add(CONCURRENT + "CompletableFuture", order("awaitFuture", "afterFuture"), "get", "join");
    add(CONCURRENT + "ForkJoinPool", order("release", null), "signalWork");
    add(CONCURRENT + "ForkJoinPool", order("awaitWork", "afterWork"), "awaitWork");
    add(
        CONCURRENT + "ThreadPoolExecutor",
        new Hook(BlockingProbes.class, "forWork", "afterPurpose", NOTHING),
        "getTask");
  }

  private static void queues() {
    Hook give = new Hook(QueueProbes.class, "give", "afterGive", ARGUMENT);
    Hook take = new Hook(QueueProbes.class, "take", "afterTake", NOTHING);
    for (String type :
        List.of(
            "ArrayBlockingQueue",
            "LinkedBlockingQueue",
            "LinkedBlockingDeque",
            "PriorityBlockingQueue",
            "SynchronousQueue",
            "LinkedTransferQueue",
            "DelayQueue",
            "ScheduledThreadPoolExecutor$DelayedWorkQueue")) {
      add(
          CONCURRENT + type,
          give,
          "put",
          "offer",
          "putFirst",
          "putLast",
          "offerFirst",
          "offerLast",
          "transfer",
          "tryTransfer");
      add(
          CONCURRENT + type,
          take,
          "take",
          "poll",
          "takeFirst",
          "takeLast",
          "pollFirst",
          "pollLast");
    }
  }

  private static void threads() {
    for (String type : List.of("java/lang/Thread", "java/lang/VirtualThread")) {
      add(type, new Hook(ThreadProbes.class, "start", null, NOTHING), "start");
      add(type, new Hook(BlockingProbes.class, "interrupt", null, NOTHING), "interrupt");
    }
    add("java/lang/Thread", new Hook(ThreadProbes.class, "exit", null, NOTHING), "exit");
    add("java/lang/Thread", new Hook(ThreadProbes.class, "join", "afterJoin", NOTHING), "join");
    add(
        "java/lang/VirtualThread",
        new Hook(ThreadProbes.class, "run", "afterRun", NOTHING),
        "run(Ljava/lang/Runnable;)V");
    add(
        "java/lang/VirtualThread",
        new Hook(CarrierProbes.class, "carry", "afterCarry", NOTHING),
        "runContinuation");
    add("dev/perfplay/marks/Marks", new Hook(ThreadProbes.class, "mark", null, NOTHING), "mark");
  }

  private static void runtime() {
    Hook io = new Hook(BlockingProbes.class, "forIo", "afterPurpose", NOTHING);
    add("sun/nio/ch/NioSocketImpl", io, "park");
    add("sun/nio/ch/SelChImpl", io, "park");
    Hook linking = new Hook(RuntimeProbes.class, "linking", "afterLinking", NOTHING);
    add("java/lang/ClassLoader", linking, "loadClass(Ljava/lang/String;)Ljava/lang/Class;");
    add(
        "java/lang/invoke/MethodHandleNatives",
        linking,
        "linkCallSite",
        "linkMethod",
        "linkDynamicConstant",
        "linkMethodHandleConstant",
        "findMethodHandleType");
    add(
        "jdk/internal/reflect/Reflection",
        new Hook(RuntimeProbes.class, "declaredMethods", null, ARGUMENT),
        "filterMethods");
  }

  private static Hook lock(String enter, String exit, String related) {
    return new Hook(LockProbes.class, enter, exit, related, true);
  }

  private static Hook conversion(String exit) {
    return new Hook(LockProbes.class, "converting", exit, SELF);
  }

  private static Hook order(String enter, @Nullable String exit) {
    return new Hook(SynchronizerProbes.class, enter, exit, NOTHING);
  }

  private static void add(String className, Hook hook, String... methods) {
    Map<String, Hook> hooks = BY_CLASS.get(className);
    if (hooks == null) {
      hooks = new HashMap<>();
      BY_CLASS.put(className, hooks);
    }
    for (String method : methods) {
      hooks.put(method, hook);
    }
  }
}
