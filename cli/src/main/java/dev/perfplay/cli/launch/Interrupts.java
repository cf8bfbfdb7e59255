package dev.perfplay.cli.launch;

import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Keeps PerfPlay alive through Ctrl-C and its kin while a recording runs, so that it still reports.
 * It reaches {@code sun.misc.Signal} by reflection, since javac warns of any direct use.
 */
public final class Interrupts implements AutoCloseable {
  private final Map<String, Object> previous = new HashMap<>();

  /** Until closed, each signal goes to the listener by name, such as {@code INT}. */
  public Interrupts(Consumer<String> listener) {
    for (String signal : List.of("INT", "TERM", "HUP")) {
      try {
        previous.put(signal, install(signal, handler(() -> listener.accept(signal))));
      } catch (ReflectiveOperationException e) {
        // This runtime keeps the signal to itself, so it ends PerfPlay as usual.
      }
    }
  }

  /** Whether a Ctrl-C came from our terminal, which then sent it to our children as well. */
  static boolean terminalReachesChildren() {
    try {
      String stat = Files.readString(Path.of("/proc/self/stat"));
      // After the name: state, parent, group, session, terminal, the terminal's foreground group.
      String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
      return fields[2].equals(fields[5]);
    } catch (IOException e) {
      return false;
    }
  }

  @Override
  public void close() {
    for (Map.Entry<String, Object> handler : previous.entrySet()) {
      try {
        install(handler.getKey(), handler.getValue());
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("cannot restore a signal's handler", e);
      }
    }
  }

  private static Object handler(Runnable action) throws ClassNotFoundException {
    return Proxy.newProxyInstance(
        Interrupts.class.getClassLoader(),
        new Class<?>[] {Class.forName("sun.misc.SignalHandler")},
        (proxy, method, arguments) -> {
          if (method.getDeclaringClass() == Object.class) {
            return method.invoke(action, arguments);
          }
          action.run();
          return null;
        });
  }

  private static Object install(String name, Object handler) throws ReflectiveOperationException {
    Class<?> signal = Class.forName("sun.misc.Signal");
    Method handle = signal.getMethod("handle", signal, Class.forName("sun.misc.SignalHandler"));
    return handle.invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
  }
}
