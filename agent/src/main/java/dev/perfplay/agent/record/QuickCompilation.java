package dev.perfplay.agent.record;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Set;

/**
 * Keeps the recorder's own code away from HotSpot's optimising compiler. That would spend seconds
 * of a core on code that runs for milliseconds, while the program's methods wait in its queue.
 */
final class QuickCompilation {
  private static final String COMMANDS = "com.sun.management.internal";
  private static final String TOOLING =
      "\"dev/perfplay/agent/instrument/*.*\",\"dev/perfplay/agent/shaded/asm/*.*\"";
  private static final String WINDOWED =
      ",\"dev/perfplay/agent/*.*\",\"java/perfplay/probe/access/*.*\",\"java/perfplay/probe/dry/*.*\"";

  private static boolean asked;

  private QuickCompilation() {}

  /**
   * A complete recording writes and traces all the time, so there only the instrumenter is kept.
   */
  static void request(Instrumentation jvm, boolean complete) {
    Module management = ModuleLayer.boot().findModule("jdk.management").orElse(null);
    if (asked || management == null) {
      return;
    }
    asked = true;
    // Not createTempFile, which would set up the security providers before the program does.
    File file =
        new File(
            System.getProperty("java.io.tmpdir"),
            "perfplay-" + Long.toHexString(ValueHasher.withRandomKey().hash(0)));
    try {
      if (!file.createNewFile()) {
        return;
      }
      try (FileOutputStream out = new FileOutputStream(file)) {
        out.write(
            ("[{match:[" + TOOLING + (complete ? "" : WINDOWED) + "],c2:{Exclude:true}}]")
                .getBytes(StandardCharsets.UTF_8));
      }
      jvm.redefineModule(
          management,
          Set.of(),
          Map.of(),
          Map.of(COMMANDS, Set.of(QuickCompilation.class.getModule())),
          Set.of(),
          Map.of());
      // The public way in would start the platform's MBean server, and with it its logging.
      Class<?> commands = Class.forName(COMMANDS + ".DiagnosticCommandImpl");
      Method instance = commands.getDeclaredMethod("getDiagnosticCommandMBean");
      Method execute = commands.getDeclaredMethod("executeDiagnosticCommand", String.class);
      instance.setAccessible(true);
      execute.setAccessible(true);
      execute.invoke(instance.invoke(null), "Compiler.directives_add \"" + file + '"');
    } catch (IOException
        | ReflectiveOperationException
        | RuntimeException
        | LinkageError unsupported) {
      // Recording only costs a little more.
    } finally {
      file.delete();
    }
  }
}
