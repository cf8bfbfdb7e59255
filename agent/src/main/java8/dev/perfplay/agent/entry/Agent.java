package dev.perfplay.agent.entry;

import java.io.File;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;

/**
 * Where the JVM enters the agent. The rest runs in a class loader of its own, so that the JDK's
 * internals are opened to the recorder and not to the program. This class is built for Java 8, so
 * that an older JVM which inherits the agent gets a message and goes on.
 */
public final class Agent {
  private static final int OLDEST_CLASS_VERSION = 61;

  /** One for the life of the JVM, since probes keep their numbers from one attach to the next. */
  private static final ClassLoader[] LOADER = new ClassLoader[1];

  private Agent() {}

  public static void premain(String options, Instrumentation jvm) {
    try {
      start(options, jvm, false);
    } catch (Exception | LinkageError e) {
      System.err.println("perfplay: not recording: " + (e.getMessage() == null ? e : e.getMessage()));
    }
  }

  /** A failure is thrown, so that the attaching command hears of it. */
  public static void agentmain(String options, Instrumentation jvm) throws Exception {
    start(options, jvm, true);
  }

  private static synchronized void start(String options, Instrumentation jvm, boolean attached) throws Exception {
    if (Double.parseDouble(System.getProperty("java.class.version")) < OLDEST_CLASS_VERSION) {
      throw new IllegalStateException("Java 17 or later is needed, and this is " + System.getProperty("java.version"));
    }
    URL jar = Agent.class.getProtectionDomain().getCodeSource().getLocation();
    if (LOADER[0] == null) {
      // Every module that the recorder uses is the boot loader's.
      LOADER[0] = new URLClassLoader(new URL[] {jar}, null);
    }
    Method start = Class.forName("dev.perfplay.agent.Launcher", true, LOADER[0])
        .getMethod("start", String.class, Instrumentation.class, boolean.class, File.class);
    try {
      start.invoke(null, options == null ? "" : options, jvm, attached, new File(jar.toURI()));
    } catch (InvocationTargetException e) {
      throw e.getCause() instanceof Exception ? (Exception) e.getCause() : new IllegalStateException(e.getCause());
    }
  }
}
