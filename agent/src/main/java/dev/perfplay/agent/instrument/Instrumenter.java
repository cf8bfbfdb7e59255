package dev.perfplay.agent.instrument;

import dev.perfplay.agent.probe.AccessProbes;
import dev.perfplay.agent.probe.Recompilation;
import dev.perfplay.agent.probe.RetiredSites;
import dev.perfplay.agent.probe.RuntimeProbes;
import dev.perfplay.agent.probe.Switches;
import dev.perfplay.agent.probe.access.Shape;
import dev.perfplay.agent.probe.access.Shapes;
import dev.perfplay.agent.probe.access.Units;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Hashtable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** Adds probes to the running JVM and takes them out. One thread at a time uses it. */
public final class Instrumenter {
  private final Instrumentation jvm;
  private final Catalog catalog;
  private final Transformer transformer;
  private final boolean everything;
  private final boolean attached;
  private final Set<Class<?>> traced = new LinkedHashSet<>();
  private final Set<String> leftAlone = new TreeSet<>();
  private final Set<String> unseenLoops = new TreeSet<>();
  private RunningFrames frames = new RunningFrames();
  private int unprofiled;
  private @Nullable DryRunLibrary dryRunLibrary;

  /**
   * @param everything every class gets access probes, for the whole recording
   * @param attached the program is running already, and the probes will be removed
   */
  public Instrumenter(
      Instrumentation jvm, Catalog catalog, Scope scope, boolean everything, boolean attached) {
    this.jvm = jvm;
    this.catalog = catalog;
    this.transformer = new Transformer(catalog, scope, everything, attached);
    this.everything = everything;
    this.attached = attached;
  }

  public void install() {
    // Load what transforming needs, so that none of it is first needed while it is itself loading.
    byte[] sample = ClassFiles.of(Hashtable.class);
    if (sample != null) {
      transformer.rehearse(sample);
    }
    transformer.gateOpen = everything;
    jvm.addTransformer(transformer, true);
    Set<Class<?>> seen = new LinkedHashSet<>();
    // Classes that load during a transformation are not offered to it, so look again.
    for (int round = 0; round < 2; round++) {
      List<Class<?>> wanted = new ArrayList<>();
      for (Class<?> type : jvm.getAllLoadedClasses()) {
        if (seen.add(type) && needsProbes(type)) {
          wanted.add(type);
        }
      }
      if (everything && round == 0) {
        wanted.add(AccessProbes.class);
      }
      retransform(wanted);
    }
    dryRunLibrary = everything ? null : DryRunLibrary.of(jvm, transformer, catalog);
  }

  private boolean needsProbes(Class<?> type) {
    String name = Type.getInternalName(type);
    if (!jvm.isModifiableClass(type)
        || Scope.isOurs(name)
        || transformer.changed.contains(RuntimeProbes.classKey(type))) {
      return false;
    }
    if (!Scope.isPlatform(type.getClassLoader())) {
      transformer.ownClasses.incrementAndGet();
    }
    byte[] bytes = everything ? null : ClassFiles.of(type);
    try {
      boolean wanted =
          bytes == null
              ? everything || !type.isSynthetic()
              : transformer.wants(name, Scope.isPlatform(type.getClassLoader()), bytes);
      if (wanted && attached && bytes != null) {
        unseenLoops.addAll(frames.lockingLoops(type, bytes));
      }
      return wanted && !(attached && suffers(type));
    } catch (RuntimeException unreadable) {
      transformer.failures.put(name, unreadable);
      return false;
    }
  }

  /** Null if this JVM does not allow dry runs. */
  public @Nullable DryRunLibrary dryRunLibrary() {
    return dryRunLibrary;
  }

  /** Gives access probes to these classes, and opens the gate. Says whether any lacked them. */
  public boolean trace(Collection<Class<?>> classes) {
    List<Class<?>> batch = new ArrayList<>();
    for (Class<?> type : classes) {
      String key = RuntimeProbes.classKey(type);
      if (Shapes.KNOWN.containsKey(key)) {
        continue;
      }
      String refusal = refusal(type);
      if (!refusal.isEmpty()) {
        Shapes.KNOWN.put(key, new Shape(refusal));
      } else if (transformer.traced.add(key)) {
        batch.add(type);
      }
    }
    if (!everything) {
      traced.addAll(batch);
    }
    List<Class<?>> redefined = new ArrayList<>(batch);
    if (!transformer.gateOpen) {
      transformer.gateOpen = true;
      redefined.add(AccessProbes.class);
    }
    retransform(redefined);
    for (Class<?> type : batch) {
      Shapes.KNOWN.putIfAbsent(
          RuntimeProbes.classKey(type), new Shape("whose class cannot take probes"));
    }
    return !batch.isEmpty();
  }

  private String refusal(Class<?> type) {
    if (!jvm.isModifiableClass(type)) {
      return "whose class is hidden";
    }
    String refusal =
        transformer.refusal(Type.getInternalName(type), Scope.isPlatform(type.getClassLoader()));
    return refusal.isEmpty() && suffers(type)
        ? "whose class has a running loop that probes would slow for good"
        : refusal;
  }

  /** Takes out what {@link #trace} put in, and closes the gate. */
  public void untrace() {
    List<Class<?>> batch = new ArrayList<>(traced);
    for (Class<?> type : traced) {
      String key = RuntimeProbes.classKey(type);
      Shapes.KNOWN.remove(key);
      // One that is left with no probes need not lose its profile again when an attach ends.
      transformer.changed.remove(key);
      if (!attached) {
        transformer.recompilable.add(key);
      }
    }
    unprofiled = attached ? 0 : traced.size();
    traced.clear();
    transformer.traced.clear();
    transformer.gateOpen = false;
    batch.add(AccessProbes.class);
    retransform(batch);
    Shapes.WANTED.clear();
    Units.forgetCallees();
    frames = new RunningFrames();
  }

  /** How many classes {@link #untrace} has left for {@link #recompile}. */
  public int unprofiledClasses() {
    return unprofiled;
  }

  /** Discards the code compiled from those classes, and keeps their profiles. */
  public void recompile() {
    unprofiled = 0;
    retransform(List.of(Recompilation.class));
  }

  /** Discards all code that was compiled with a monitor's probes. */
  public void recompileMonitors() {
    retransform(List.of(RetiredSites.class));
  }

  /** Probes this class's calls of methods that stayed synchronized. */
  public void probeCaller(String className) {
    if (transformer.callers.add(className)) {
      List<Class<?>> classes = loaded(Set.of(className));
      // One with a shape has these probes already, or will have when its window closes.
      classes.removeIf(
          type -> Shapes.KNOWN.containsKey(RuntimeProbes.classKey(type)) || suffers(type));
      retransform(classes);
    }
  }

  /** Stops transforming. After an attach, also gives every class its own code back. */
  public void uninstall() {
    if (!attached) {
      // Methods that became blocks must stay so, whoever retransforms their class.
      if (transformer.gateOpen) {
        untrace();
      }
      return;
    }
    jvm.removeTransformer(transformer);
    List<Class<?>> batch = new ArrayList<>(List.of(AccessProbes.class));
    for (Class<?> type : jvm.getAllLoadedClasses()) {
      if (jvm.isModifiableClass(type)
          && transformer.changed.contains(RuntimeProbes.classKey(type))) {
        batch.add(type);
      }
    }
    retransform(batch);
    Shapes.KNOWN.clear();
    Shapes.WANTED.clear();
    Units.forgetCallees();
  }

  /** How many classes the program has loaded, the JDK's aside. */
  public int ownClasses() {
    return transformer.ownClasses.get();
  }

  /** How many classes {@link #trace} has changed. */
  public int tracedClasses() {
    return traced.size();
  }

  public List<Class<?>> loaded(Set<String> classNames) {
    List<Class<?>> found = new ArrayList<>();
    for (Class<?> type : jvm.getAllLoadedClasses()) {
      if (classNames.contains(type.getName()) && jvm.isModifiableClass(type)) {
        found.add(type);
      }
    }
    return found;
  }

  /** What the user should know about classes that have no probes. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (!transformer.failures.isEmpty()) {
      Map.Entry<String, Throwable> first = transformer.failures.entrySet().iterator().next();
      warnings.add(
          transformer.failures.size()
              + " of the classes could not take probes, so their locks were not seen. One is "
              + first.getKey().replace('/', '.')
              + ": "
              + first.getValue());
    }
    if (!leftAlone.isEmpty()) {
      warnings.add(
          "These classes were left without probes, which would have slowed a running loop of theirs for good: "
              + String.join(", ", leftAlone)
              + (attached ? "." : ". With --complete they get probes as they load."));
    }
    if (!unseenLoops.isEmpty()) {
      warnings.add(
          "A method keeps the code that it began with, so the synchronized blocks in these running loops may have gone unseen: "
              + String.join(", ", unseenLoops)
              + ". Start the program with the recorder to see them.");
    }
    return warnings;
  }

  private boolean suffers(Class<?> type) {
    boolean suffers = frames.wouldSuffer(type);
    if (suffers) {
      leftAlone.add(type.getName());
    }
    return suffers;
  }

  /** The JVM takes a batch whole or not at all, so a refused one is halved to find the culprit. */
  private void retransform(List<Class<?>> classes) {
    if (classes.isEmpty()) {
      return;
    }
    try {
      transformer.pendingShapes.clear();
      Switches.redefining = true;
      jvm.retransformClasses(classes.toArray(new Class<?>[0]));
      Shapes.KNOWN.putAll(transformer.pendingShapes);
    } catch (UnmodifiableClassException | RuntimeException | LinkageError | InternalError e) {
      if (classes.size() == 1) {
        Class<?> refused = classes.get(0);
        transformer.failures.put(Type.getInternalName(refused), e);
        transformer.changed.add(RuntimeProbes.classKey(refused));
      } else {
        retransform(classes.subList(0, classes.size() / 2));
        retransform(classes.subList(classes.size() / 2, classes.size()));
      }
    } finally {
      Switches.redefining = false;
    }
  }
}
