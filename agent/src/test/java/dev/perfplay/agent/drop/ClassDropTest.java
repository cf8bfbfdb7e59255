package dev.perfplay.agent.drop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.perfplay.agent.probe.DroppedLocks;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClassDropTest {
  /** Each method says whether its lock was held inside its section. */
  @SuppressWarnings("unused") // Called by reflection.
  static final class Locking {
    private final ReentrantLock lock = new ReentrantLock();
    private final ReentrantLock[] stripes = {lock};
    private final ReentrantReadWriteLock readWrite = new ReentrantReadWriteLock();
    private final StampedLock stamped = new StampedLock();

    boolean block() {
      long wide = System.nanoTime();
      for (int i = 0; ; i++) {
        synchronized (this) {
          if (i == 2) {
            return Thread.holdsLock(this) && wide != 0;
          }
        }
      }
    }

    synchronized boolean method() {
      for (long i = 0; i < 3; i++) {
        try {
          Integer.parseInt("x");
        } catch (NumberFormatException e) {
          if (i == 2) {
            return Thread.holdsLock(this);
          }
        }
      }
      throw new IllegalStateException();
    }

    synchronized boolean throwing() {
      throw new IllegalStateException();
    }

    boolean reentrant() {
      lock.lock();
      try {
        return lock.isLocked();
      } finally {
        lock.unlock();
      }
    }

    boolean striped() {
      int stripe = stripes.length - 1;
      stripes[stripe].lock();
      try {
        return lock.isLocked();
      } finally {
        stripes[stripe].unlock();
      }
    }

    boolean timed() throws InterruptedException {
      if (!lock.tryLock(1, TimeUnit.SECONDS)) {
        throw new IllegalStateException();
      }
      try {
        return lock.isLocked();
      } finally {
        lock.unlock();
      }
    }

    boolean writeSide() {
      readWrite.writeLock().lock();
      try {
        return readWrite.isWriteLocked();
      } finally {
        readWrite.writeLock().unlock();
      }
    }

    boolean stamp() {
      long stamp = stamped.writeLock();
      try {
        return stamped.isWriteLocked();
      } finally {
        stamped.unlockWrite(stamp);
      }
    }

    void open() {
      lock.lock();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"block", "method", "reentrant", "striped", "timed", "writeSide", "stamp"})
  void theNamedMethodAloneLosesItsLock(String name) throws Exception {
    Object locking = instance(drop(name, false).withoutLocks());
    assertThat(held(locking, name)).isFalse();
    assertThat(held(locking, name.equals("block") ? "method" : "block")).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"block", "method", "reentrant"})
  void sharedCodeLosesTheLockOnlyForTheCallersObjects(String name) throws Exception {
    byte[] rewritten = drop(name, true).withoutLocks();
    Object theirs = instance(rewritten);
    Object others = instance(rewritten);
    DroppedLocks.begin(Set.of(), () -> {});
    assertThat(held(others, name)).isTrue();
    DroppedLocks.begin(Set.of(getClass().getName() + "#held:" + lineOfCall(others)), () -> {});
    held(theirs, name);
    DroppedLocks.begin(Set.of(), () -> {});
    assertThat(held(theirs, name)).isFalse();
    assertThat(held(others, name)).isTrue();
  }

  @Test
  void aMethodTurnedIntoABlockStillLocksAndStillReleases() throws Exception {
    assertThat(held(instance(drop("method", true).withBlocksForMethods()), "method")).isTrue();
    Object locking = instance(drop("throwing", true).withBlocksForMethods());
    assertThatExceptionOfType(InvocationTargetException.class)
        .isThrownBy(() -> held(locking, "throwing"))
        .withCauseExactlyInstanceOf(IllegalStateException.class);
    assertThat(Thread.holdsLock(locking)).isFalse();
  }

  @Test
  void whatCannotBeDroppedIsRefused() {
    assertThatExceptionOfType(CannotDrop.class)
        .isThrownBy(() -> drop("open", false).withoutLocks())
        .withMessage("#open leaves the release of its lock to another method");
    assertThatExceptionOfType(CannotDrop.class)
        .isThrownBy(() -> drop("gone", false))
        .withMessageContaining("takes no lock");
  }

  private static ClassDrop drop(String method, boolean platform) throws IOException, CannotDrop {
    try (InputStream in = Locking.class.getResourceAsStream("ClassDropTest$Locking.class")) {
      return new ClassDrop(in.readAllBytes(), List.of(new DropPlan.Target(method, 0, platform)));
    }
  }

  /** A hidden class is verified, and is left out of stacks as the JDK's frames are skipped. */
  private static Object instance(byte[] bytes) throws ReflectiveOperationException {
    Class<?> hidden = MethodHandles.lookup().defineHiddenClass(bytes, true).lookupClass();
    return hidden.getDeclaredConstructor().newInstance();
  }

  private static boolean held(Object locking, String name) throws ReflectiveOperationException {
    Method method = locking.getClass().getDeclaredMethod(name);
    return (boolean) method.invoke(locking);
  }

  private static int lineOfCall(Object locking) throws ReflectiveOperationException {
    try {
      throw new AssertionError("did not throw, but gave " + held(locking, "throwing"));
    } catch (InvocationTargetException e) {
      return List.of(e.getStackTrace()).stream()
          .filter(frame -> frame.getMethodName().equals("held"))
          .findFirst()
          .orElseThrow()
          .getLineNumber();
    }
  }
}
