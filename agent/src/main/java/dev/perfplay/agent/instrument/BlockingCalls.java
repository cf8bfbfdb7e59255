package dev.perfplay.agent.instrument;

import static java.util.Map.entry;

import java.util.Map;
import java.util.Set;

/** The calls that get probes where they are made, because the callee is native or has no site. */
public final class BlockingCalls {
  /**
   * Below this a call that may block did not. A write also does the receiver's work on loopback.
   */
  private static final int READ_NANOS = 30_000;

  private static final int WRITE_NANOS = 250_000;

  /** The acquires of a {@code Lock}, and those of a {@code StampedLock} that wait for good. */
  public static final Set<String> PLAIN_ACQUIRES =
      Set.of(
          "lock()V",
          "lockInterruptibly()V",
          "tryLock()Z",
          "tryLock(JLjava/util/concurrent/TimeUnit;)Z",
          "readLock()J",
          "writeLock()J",
          "readLockInterruptibly()J",
          "writeLockInterruptibly()J");

  private static final Set<String> STAMPED_ATTEMPTS =
      Set.of(
          "tryReadLock()J",
          "tryWriteLock()J",
          "tryReadLock(JLjava/util/concurrent/TimeUnit;)J",
          "tryWriteLock(JLjava/util/concurrent/TimeUnit;)J",
          "tryConvertToWriteLock(J)J",
          "tryConvertToReadLock(J)J");

  private static final Set<String> WAITS = Set.of("wait()V", "wait(J)V", "wait(JI)V");
  private static final Set<String> NOTIFIES = Set.of("notify()V", "notifyAll()V");
  private static final Set<String> SLEEPS =
      Set.of("sleep(J)V", "sleep(JI)V", "sleep(Ljava/time/Duration;)V");

  private static final Set<String> FILE_CHANNEL_IO =
      Set.of("read0", "readv0", "pread0", "write0", "writev0", "pwrite0", "force0", "lock0");

  /** Native methods, by their class. Only that class or its neighbours call them. */
  private static final Map<String, Set<String>> NATIVE_IO =
      Map.ofEntries(
          entry("java/io/FileInputStream", Set.of("read0", "readBytes")),
          entry("java/io/FileOutputStream", Set.of("writeBytes")),
          entry(
              "java/io/RandomAccessFile",
              Set.of("read0", "readBytes", "readBytes0", "write0", "writeBytes", "writeBytes0")),
          entry("java/io/FileDescriptor", Set.of("sync", "sync0")),
          entry("java/lang/ProcessHandleImpl", Set.of("waitForProcessExit0")),
          entry("java/net/InetAddressImpl", Set.of("lookupAllHostAddr", "getHostByAddr")),
          entry("sun/nio/ch/Net", Set.of("poll", "pollConnect", "accept", "connect0")),
          entry("sun/nio/ch/UnixDomainSockets", Set.of("accept0", "connect0")),
          entry("sun/nio/ch/EPoll", Set.of("wait")),
          entry("sun/nio/ch/KQueue", Set.of("poll")),
          entry("sun/nio/ch/WEPoll", Set.of("wait")),
          entry("sun/nio/ch/DatagramChannelImpl", Set.of("receive0", "send0")),
          entry("sun/nio/ch/SocketDispatcher", Set.of("read0", "readv0", "write0", "writev0")),
          entry("sun/nio/ch/FileDispatcherImpl", FILE_CHANNEL_IO),
          entry("sun/nio/ch/UnixFileDispatcherImpl", FILE_CHANNEL_IO),
          entry("sun/nio/fs/LinuxWatchService", Set.of("poll")));

  private BlockingCalls() {}

  static boolean isAcquire(String name, String descriptor) {
    return name.contains("ock")
        && (PLAIN_ACQUIRES.contains(name + descriptor)
            || STAMPED_ATTEMPTS.contains(name + descriptor));
  }

  static boolean isAwait(String owner, String name) {
    return name.startsWith("await") && owner.startsWith("java/util/concurrent/locks/");
  }

  static boolean isWait(String name, String descriptor) {
    return name.equals("wait") && WAITS.contains(name + descriptor);
  }

  static boolean isNotify(String name, String descriptor) {
    return name.startsWith("notify") && NOTIFIES.contains(name + descriptor);
  }

  static boolean isSleep(String name, String descriptor) {
    return name.equals("sleep") && SLEEPS.contains(name + descriptor);
  }

  static boolean isNativeIo(String owner, String name) {
    Set<String> natives = NATIVE_IO.get(owner);
    return natives != null && natives.contains(name);
  }

  static int shortestWait(String name) {
    return name.contains("write") || name.contains("send") ? WRITE_NANOS : READ_NANOS;
  }

  static boolean matters(String owner, String name, String descriptor) {
    return isAcquire(name, descriptor)
        || isAwait(owner, name)
        || isWait(name, descriptor)
        || isNotify(name, descriptor)
        || isSleep(name, descriptor)
        || isNativeIo(owner, name);
  }
}
