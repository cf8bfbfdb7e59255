package dev.perfplay.agent;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Modifier;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import jdk.internal.misc.Unsafe;
import org.objectweb.asm.ClassReader;

/**
 * Defines the probes in the boot loader. Appending a jar to its path would do that too, but turns
 * class data sharing off with a warning on the program's output.
 */
public final class BootClasses {
  private static final String PREFIX = "java/perfplay/";
  private static final String TRAP = PREFIX + "probe/Unfolding$Trap.class";
  private static boolean defined;

  private BootClasses() {}

  public static synchronized void define(Instrumentation jvm) {
    if (defined) {
      return;
    }
    export(jvm, BootClasses.class.getModule(), "jdk.internal.misc");
    List<Class<?>> probes = new ArrayList<>();
    try (ZipFile jar =
        new ZipFile(
            new File(
                BootClasses.class.getProtectionDomain().getCodeSource().getLocation().toURI()))) {
      for (ZipEntry entry : Collections.list(jar.entries())) {
        if (entry.getName().startsWith(PREFIX) && entry.getName().endsWith(".class")) {
          try (InputStream in = jar.getInputStream(entry)) {
            byte[] bytes = in.readAllBytes();
            if (entry.getName().equals(TRAP)) {
              bytes[new ClassReader(bytes).header] |= (byte) (Modifier.ABSTRACT >> Byte.SIZE);
            }
            probes.add(Unsafe.getUnsafe().defineClass(null, bytes, 0, bytes.length, null, null));
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
    defined = true;
    for (String internal :
        List.of("jdk.internal.misc", "jdk.internal.access", "jdk.internal.reflect")) {
      export(jvm, probes.get(0).getModule(), internal);
    }
    jvm.redefineModule(
        Object.class.getModule(),
        Set.of(probes.get(0).getModule()),
        Map.of(),
        Map.of(),
        Set.of(),
        Map.of());
    // A class that a probe had to initialise could be needed again by its own initialiser.
    for (Class<?> probe : probes) {
      Unsafe.getUnsafe().ensureClassInitialized(probe);
    }
  }

  private static void export(Instrumentation jvm, Module to, String packageName) {
    jvm.redefineModule(
        Object.class.getModule(),
        Set.of(),
        Map.of(packageName, Set.of(to)),
        Map.of(),
        Set.of(),
        Map.of());
  }
}
