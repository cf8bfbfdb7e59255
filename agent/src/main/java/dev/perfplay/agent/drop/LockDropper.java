package dev.perfplay.agent.drop;

import dev.perfplay.agent.probe.DroppedLocks;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.nio.file.Path;
import java.security.ProtectionDomain;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The agent's drop mode. */
public final class LockDropper implements ClassFileTransformer {
  private final DropPlan plan;

  private LockDropper(DropPlan plan) {
    this.plan = plan;
  }

  /** The spec is the path of a {@link DropPlan}. The probes must have been defined. */
  public static void install(Instrumentation instrumentation, String spec) {
    DropPlan plan;
    try {
      plan = DropPlan.read(Path.of(spec));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    try {
      DroppedLocks.begin(plan.callers(), () -> plan.note("dropped", ""));
      new LockDropper(plan).rewriteFromNowOn(instrumentation);
    } catch (UnmodifiableClassException | RuntimeException | LinkageError e) {
      plan.note("refused", "the JVM would not take the changed code (" + e + ")");
    }
    long start = System.nanoTime();
    Runnable end = () -> plan.note("span", Long.toString(System.nanoTime() - start));
    Runtime.getRuntime().addShutdownHook(new Thread(end, "perfplay-drop"));
  }

  private void rewriteFromNowOn(Instrumentation instrumentation) throws UnmodifiableClassException {
    instrumentation.addTransformer(this, true);
    for (Class<?> loaded : instrumentation.getAllLoadedClasses()) {
      if (plan.sites().containsKey(loaded.getName().replace('.', '/'))) {
        instrumentation.retransformClasses(loaded);
      }
    }
  }

  @Override
  public byte @Nullable [] transform(
      Module module,
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    List<DropPlan.Target> targets = name == null ? null : plan.sites().get(name);
    if (name == null || targets == null) {
      return null;
    }
    try {
      ClassDrop drop =
          new ClassDrop(redefined == null ? bytes : original(module, name, bytes), targets);
      if (redefined != null && drop.hasSynchronizedMethod()) {
        // A loaded class keeps its modifiers, so the next run has to start with another.
        plan.patch(module.getName(), name, drop.withBlocksForMethods());
        return null;
      }
      byte[] rewritten = drop.withoutLocks();
      noteRewritten(targets.get(0).platform());
      return plan.drops() ? rewritten : null;
    } catch (CannotDrop e) {
      plan.note("refused", name.replace('/', '.') + e.getMessage());
    } catch (IOException | RuntimeException e) {
      plan.note("refused", "cannot rewrite " + name.replace('/', '.') + " (" + e + ")");
    }
    return null;
  }

  private void noteRewritten(boolean platform) {
    if (!platform) {
      plan.note("dropped", "");
    }
    plan.note("loaded", "");
  }

  /** The JVM's own copy of a JDK class may have lost its stack map frames. */
  private static byte[] original(Module module, String name, byte[] loaded) throws IOException {
    try (InputStream in = module.getResourceAsStream(name + ".class")) {
      return in == null ? loaded : in.readAllBytes();
    }
  }
}
