package dev.perfplay.agent.instrument;

import dev.perfplay.agent.instrument.Plan.Accesses;
import dev.perfplay.agent.probe.AccessProbes;
import dev.perfplay.agent.probe.Pauses;
import dev.perfplay.agent.probe.RuntimeProbes;
import dev.perfplay.agent.probe.ThreadLog;
import dev.perfplay.agent.probe.ThreadLogs;
import dev.perfplay.agent.probe.access.Shape;
import dev.perfplay.agent.probe.access.Shapes;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** Plans each class as the JVM loads or retransforms it. Classes are known by their class keys. */
public final class Transformer implements ClassFileTransformer {
  /** Early access probes cost start-up time and inlining, so only a few small classes get them. */
  private static final int MOST_EARLY_CLASSES = 200;

  private static final int LARGEST_EARLY_CLASS = 24_000;

  /** A program's first classes are few, and the likeliest to hold a loop that runs to its end. */
  private static final int FIRST_CLASSES = 32;

  private static final long WORTH_REPORTING_NANOS = 100_000;
  private static final String GATE = Type.getInternalName(AccessProbes.class);

  /** Classes that are to have access probes now. */
  final Set<String> traced = ConcurrentHashMap.newKeySet();

  /** Classes that have had access probes, and keep a handle on their compiled callers. */
  final Set<String> recompilable = ConcurrentHashMap.newKeySet();

  /** Binary names of classes that call a method that stayed synchronized. */
  final Set<String> callers = ConcurrentHashMap.newKeySet();

  /** Classes that have any probes. */
  final Set<String> changed = ConcurrentHashMap.newKeySet();

  /** The shapes of retransformed classes, which hold only once the JVM has taken the new code. */
  final Map<String, Shape> pendingShapes = new ConcurrentHashMap<>();

  /** Classes that could not be changed, with why. */
  final Map<String, Throwable> failures = new ConcurrentHashMap<>();

  /** How many classes the program has loaded, the JDK's aside. */
  final AtomicInteger ownClasses = new AtomicInteger();

  final ClassPeek peek = new ClassPeek();

  volatile boolean gateOpen;

  private final Set<String> early = ConcurrentHashMap.newKeySet();
  private final Set<String> synchronizedCallees = ConcurrentHashMap.newKeySet();
  private final AtomicInteger earlyClasses = new AtomicInteger();
  private final Catalog catalog;
  private final Scope scope;
  private final boolean everything;
  private final boolean removable;

  /**
   * @param everything all classes get access probes
   * @param removable the probes will be taken out again, so no modifier may change
   */
  Transformer(Catalog catalog, Scope scope, boolean everything, boolean removable) {
    this.catalog = catalog;
    this.scope = scope;
    this.everything = everything;
    this.removable = removable;
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> loaded,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    byte[] decoy = peek.answer(loaded, bytes);
    if (decoy != null) {
      return decoy;
    }
    if (name == null || Scope.isOurs(name) || name.equals(GATE)) {
      return GATE.equals(name) && gateOpen ? GateSwitch.opened(bytes) : null;
    }
    ThreadLog log = ThreadLogs.active();
    long since = System.nanoTime();
    if (log != null) {
      log.busy = true;
    }
    try {
      return rewrite(loader, name, loaded, bytes);
    } catch (RuntimeException | LinkageError e) {
      failures.put(name, e);
      return null;
    } finally {
      if (log != null) {
        if (System.nanoTime() - since > WORTH_REPORTING_NANOS && log.blockedSince == 0) {
          Pauses.report(log, since);
        }
        log.busy = false;
      }
    }
  }

  /** Runs every pass over a class with synchronized methods, and throws the result away. */
  void rehearse(byte[] sample) {
    ThreadLogs.active();
    Plan plan = new Plan(true, true, false, Accesses.ALL, true, synchronizedCallees, "");
    ClassScan scan = new ClassScan(sample);
    wants(scan.reader.getClassName(), true, sample);
    new ClassRewriter(catalog, scan, plan).rewrite();
  }

  /** Whether retransforming the class as it is would add probes, and not just cost its profile. */
  boolean wants(String name, boolean platform, byte[] bytes) {
    boolean probed = Scope.takesLockProbes(name) && !scope.excludes(name, platform);
    return Hooks.covers(name)
        || !scope.startMethodIn(name).isEmpty()
        || (probed && new ClassScan(bytes).surelyLocks());
  }

  boolean excludes(String name, boolean platform) {
    return scope.excludes(name, platform);
  }

  /** Why the class cannot have access probes, or empty. */
  String refusal(String name, boolean platform) {
    if (scope.excludes(name, platform)) {
      return "which is excluded";
    }
    return Scope.isOurs(name) || !Scope.takesAccessProbes(name)
        ? "which is part of the runtime"
        : "";
  }

  private byte @Nullable [] rewrite(
      @Nullable ClassLoader loader, String name, @Nullable Class<?> loaded, byte[] bytes) {
    String binaryName = name.replace('/', '.');
    boolean platform = Scope.isPlatform(loader);
    boolean excluded = scope.excludes(name, platform);
    ClassScan scan = new ClassScan(bytes);
    String key = RuntimeProbes.classKey(binaryName, loader);
    boolean own = !platform && !excluded;
    if (loaded == null && !platform) {
      ownClasses.incrementAndGet();
    }
    if (loaded == null && own && !removable && needsProbesEarly(bytes, scan)) {
      early.add(key);
    }
    Accesses accesses = Accesses.NONE;
    if ((everything || traced.contains(key)) && refusal(name, platform).isEmpty()) {
      accesses = Accesses.ALL;
    } else if (own && !removable && early.contains(key)) {
      accesses = Accesses.ALL_IF_LOOPS;
    } else if (own && !removable && scan.locks()) {
      accesses =
          ownClasses.get() <= FIRST_CLASSES ? Accesses.LOCKING_LOOPS : Accesses.LOCKING_TASKS;
    }
    boolean calls = early.contains(key) || callers.contains(binaryName) || (everything && own);
    boolean locks = (scan.locks() || calls) && !excluded && Scope.takesLockProbes(name);
    String startMethod = scope.startMethodIn(name);
    boolean handle = accesses != Accesses.ALL && recompilable.contains(key);
    boolean probed = locks || accesses != Accesses.NONE || handle;
    if (!probed && startMethod.isEmpty() && !Hooks.covers(name)) {
      return null;
    }
    boolean toBlocks = loaded == null ? !removable : RuntimeProbes.UNSYNCHRONIZED.containsKey(key);
    Plan plan =
        new Plan(
            platform,
            locks,
            toBlocks,
            accesses,
            handle,
            calls ? synchronizedCallees : Set.of(),
            startMethod);
    ClassRewriter.Result result = new ClassRewriter(catalog, scan, plan).rewrite();
    remember(key, name, loaded, result, accesses);
    return result.bytes();
  }

  /** Whether the class may later be impossible to redefine, with a frame that never returns. */
  private boolean needsProbesEarly(byte[] bytes, ClassScan scan) {
    if (scan.runsThreads && bytes.length <= LARGEST_EARLY_CLASS) {
      return earlyClasses.get() < MOST_EARLY_CLASSES;
    }
    return (scan.runsThreads || scan.locks())
        && ownClasses.get() <= FIRST_CLASSES
        && Loops.areNested(bytes);
  }

  private void remember(
      String key,
      String name,
      @Nullable Class<?> loaded,
      ClassRewriter.Result result,
      Accesses accesses) {
    Shape shape = result.shape();
    if (shape != null) {
      (loaded == null ? Shapes.KNOWN : pendingShapes).put(key, shape);
      if (accesses == Accesses.ALL_IF_LOOPS) {
        earlyClasses.incrementAndGet();
      }
    }
    if (result.bytes() != null) {
      changed.add(key);
    }
    if (!result.madeBlocks().isEmpty()) {
      RuntimeProbes.UNSYNCHRONIZED.put(key, result.madeBlocks());
    }
    for (String method : result.stayedSynchronized()) {
      synchronizedCallees.add(name + method);
      addSupertypes(loaded, method);
    }
  }

  /** A call may name the method through any type above its class. */
  private void addSupertypes(@Nullable Class<?> type, String method) {
    if (type != null && type != Object.class) {
      synchronizedCallees.add(Type.getInternalName(type) + method);
      addSupertypes(type.getSuperclass(), method);
      for (Class<?> face : type.getInterfaces()) {
        addSupertypes(face, method);
      }
    }
  }
}
