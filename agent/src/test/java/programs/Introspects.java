package programs;

import java.io.IOException;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.lang.reflect.InaccessibleObjectException;
import java.util.stream.IntStream;

/** Prints what a program can find out about itself, which recording must not change. */
public final class Introspects {
  static final class Account implements Serializable {
    int balance;

    synchronized void deposit() {
      balance++;
    }

    synchronized String where() {
      return new Throwable().getStackTrace()[0] + " " + Thread.holdsLock(this);
    }
  }

  /** Sees only {@code java.*} of its parent, as an OSGi bundle does. */
  static final class Bundle extends ClassLoader {
    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      if (name.startsWith("java.")) {
        return Class.forName(name, false, null);
      }
      try (var in =
          Introspects.class.getResourceAsStream("/" + name.replace('.', '/') + ".class")) {
        if (!name.endsWith("$Plugin")) {
          throw new ClassNotFoundException(name);
        }
        byte[] bytes = in.readAllBytes();
        return defineClass(name, bytes, 0, bytes.length);
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
    }
  }

  public static final class Plugin implements Runnable {
    private int runs;

    @Override
    public synchronized void run() {
      for (int i = 0; i < 2; i++) {
        // Merging these two types into a frame would have to load classes that the bundle lacks.
        Object unused = runs > 5 ? new Account() : runs > 4 ? new Bundle() : null;
        runs++;
      }
    }
  }

  private static final Object DEEP = new Object();

  private static int overflows(int depth) {
    synchronized (DEEP) {
      return depth < 0 ? 0 : overflows(depth + 1) + 1;
    }
  }

  private static synchronized int overflowsInMethod(int depth) {
    return depth < 0 ? 0 : overflowsInMethod(depth + 1) + 1;
  }

  private static boolean afterOverflows() {
    synchronized (DEEP) {
      return Thread.holdsLock(DEEP);
    }
  }

  private static WeakReference<Object> locksAndDrops() {
    Account lock = new Account();
    lock.deposit();
    return new WeakReference<>(lock);
  }

  /** JDK 17 ignores a request while any thread unpacks a class from a jar. */
  private static void collect() {
    WeakReference<Object> garbage = new WeakReference<>(new Object());
    while (!garbage.refersTo(null)) {
      System.gc();
    }
  }

  public static void main(String[] args) throws Exception {
    System.out.println(Account.class.getDeclaredMethod("deposit"));
    System.out.println(ObjectStreamClass.lookup(Account.class).getSerialVersionUID());
    System.out.println(new Account().where());
    ((Runnable)
            new Bundle()
                .loadClass(Introspects.class.getName() + "$Plugin")
                .getConstructor()
                .newInstance())
        .run();
    try {
      String.class.getDeclaredField("value").setAccessible(true);
    } catch (InaccessibleObjectException closed) {
      System.out.println("java.lang is closed");
    }
    System.out.println(
        Object.class.getModule().isExported("jdk.internal.misc", Introspects.class.getModule()));
    System.out.println(Thread.activeCount());
    for (int round = 0; round < 20; round++) {
      try {
        System.out.println(round % 2 == 0 ? overflows(0) : overflowsInMethod(0));
      } catch (StackOverflowError expected) {
        System.out.print(
            Thread.holdsLock(DEEP) || Thread.holdsLock(Introspects.class) ? "held" : ".");
      }
    }
    WeakReference<Object> dropped = locksAndDrops();
    collect();
    System.out.println(dropped.get());
    System.out.println(afterOverflows());
    try {
      Account[] none = new Account[args.length + 1];
      none[0].deposit();
    } catch (NullPointerException e) {
      System.out.println(e.getMessage());
    }
    System.out.println(
        IntStream.range(0, 1000).parallel().mapToObj(i -> "" + i).distinct().count());
  }
}
