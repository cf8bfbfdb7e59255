package dev.perfplay.agent.instrument;

import dev.perfplay.agent.instrument.Plan.Accesses;
import dev.perfplay.agent.probe.ThreadProbes;
import dev.perfplay.agent.probe.access.Models;
import dev.perfplay.agent.probe.access.Shape;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassTooLargeException;
import org.objectweb.asm.MethodTooLargeException;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.CodeSizeEvaluator;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodNode;

/** Runs the passes over one class, and backs off from any method that they make too large. */
final class ClassRewriter {
  /**
   * @param bytes null if nothing changed
   * @param shape null unless every method that can take access probes has them
   * @param madeBlocks the methods that are no longer synchronized
   * @param stayedSynchronized those that still are, and have probes inside
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and handed straight to the JVM.
  record Result(
      byte @Nullable [] bytes,
      @Nullable Shape shape,
      Set<String> madeBlocks,
      Set<String> stayedSynchronized) {}

  /** The JIT leaves a longer method to the interpreter. */
  private static final int LONGEST_COMPILED = 8000;

  private final Catalog catalog;
  private final ClassScan scan;
  private final Plan plan;
  private final Set<String> withoutAccesses = new HashSet<>();
  private final Set<String> untouched = new HashSet<>();
  private Accesses accesses;

  ClassRewriter(Catalog catalog, ClassScan scan, Plan plan) {
    this.catalog = catalog;
    this.scan = scan;
    this.plan = plan;
    this.accesses = plan.accesses();
  }

  Result rewrite() {
    while (true) {
      try {
        return attempt();
      } catch (MethodTooLargeException e) {
        String method = e.getMethodName() + e.getDescriptor();
        if (!withoutAccesses.add(method) && !untouched.add(method)) {
          throw e;
        }
      } catch (ClassTooLargeException e) {
        if (accesses == Accesses.NONE) {
          throw e;
        }
        accesses = Accesses.NONE;
      }
    }
  }

  private Result attempt() {
    PartlyRead type =
        new PartlyRead(scan.reader) {
          @Override
          boolean needsCode(String method, String descriptor) {
            return mayChange(name, method, descriptor);
          }
        };
    type.read();
    boolean whole =
        accesses == Accesses.ALL || (accesses == Accesses.ALL_IF_LOOPS && Loops.any(type));
    String file = type.sourceFile == null ? "" : type.sourceFile;
    CodeTable table =
        new CodeTable(
            catalog, new Catalog.Unit(type.name.replace('/', '.'), file, plan.platform()));
    Result result =
        new Result(null, whole ? shapeOf(type) : null, new HashSet<>(), new HashSet<>());
    List<MethodNode> changed = new ArrayList<>();
    for (MethodNode method : type.methods) {
      if (method.instructions.size() > 0
          && !untouched.contains(method.name + method.desc)
          && rewrite(new Editor(type, method), table, result)) {
        changed.add(method);
      }
    }
    if (changed.isEmpty()) {
      return result;
    }
    byte[] bytes = type.write(changed);
    table.publish();
    return new Result(bytes, result.shape(), result.madeBlocks(), result.stayedSynchronized());
  }

  private boolean mayChange(String owner, String method, String descriptor) {
    return accesses == Accesses.ALL
        || accesses == Accesses.ALL_IF_LOOPS
        || plan.recompilable()
        || !plan.synchronizedCallees().isEmpty()
        || scan.locksIn(method, descriptor)
        || method.equals(plan.startMethod())
        || owner.equals(Hooks.PROCESS)
        || Hooks.of(owner, method, descriptor) != null;
  }

  private boolean rewrite(Editor editor, CodeTable table, Result result) {
    MethodNode method = editor.method;
    String signature = method.name + method.desc;
    Shape shape = result.shape();
    boolean wanted = shape != null || (mayRunForGood(method) && Loops.lockInside(method, true));
    int sizeBefore = wanted || plan.locks() || plan.recompilable() ? size(method) : 0;
    if (wanted && !withoutAccesses.contains(signature) && isFollowed(editor)) {
      new AccessPass(editor, table).apply();
      if (shape != null) {
        shape.methods.put(signature, shape.methods.getOrDefault(signature, 0) | Shape.PROBED);
      }
    }
    if (plan.locks()) {
      probeLocks(editor, result);
    }
    if (method.name.equals(plan.startMethod())) {
      editor.prepend(new Bytecode().call(ThreadProbes.class, "reachedStart", "()V"));
    }
    Hook hook = Hooks.of(editor.owner.name, method.name, method.desc);
    if (hook != null && (method.access & Opcodes.ACC_BRIDGE) == 0) {
      new HookPass(editor, hook).apply();
    } else if (editor.owner.name.equals(Hooks.PROCESS)) {
      HookPass.passOnToChildren(editor);
    }
    if (plan.recompilable() && isFollowed(editor) && !isIntrinsic(method)) {
      RecompilationPass.apply(editor);
    }
    // Probes that stay for the whole run must not cost the method its compilation.
    boolean permanent = accesses != Accesses.ALL || !editor.hasAccessProbes;
    if (editor.changed
        && permanent
        && sizeBefore > 0
        && sizeBefore <= LONGEST_COMPILED
        && size(method) > LONGEST_COMPILED) {
      throw new MethodTooLargeException(editor.owner.name, method.name, method.desc, size(method));
    }
    int locals = editor.sites.isEmpty() ? 0 : editor.mostLocals();
    for (int site : editor.sites) {
      catalog.setMostLocals(site, locals);
    }
    return editor.changed;
  }

  private boolean mayRunForGood(MethodNode method) {
    return accesses == Accesses.LOCKING_TASKS
        ? method.desc.endsWith(")V") || method.name.equals("call")
        : accesses != Accesses.NONE;
  }

  private static boolean isFollowed(Editor editor) {
    return Models.isFollowed(
        editor.owner.name.replace('/', '.'), editor.method.name, editor.method.desc);
  }

  private void probeLocks(Editor editor, Result result) {
    MethodNode method = editor.method;
    SiteNumbers sites = new SiteNumbers(catalog, editor, plan.platform());
    boolean isSynchronized = SynchronizedMethods.hasBody(method);
    new CallSitePass(editor, sites, plan.synchronizedCallees()).apply();
    if (isSynchronized && plan.toBlocks()) {
      SynchronizedMethods.toBlock(editor);
      result.madeBlocks().add(method.name + method.desc);
    }
    new MonitorPass(editor, sites).apply();
    if (isSynchronized && !plan.toBlocks()) {
      SynchronizedMethods.probeInside(editor, sites);
      result.stayedSynchronized().add(method.name + method.desc);
    }
  }

  private static Shape shapeOf(ClassNode type) {
    Shape shape = new Shape("");
    for (FieldNode field : type.fields) {
      shape.fields.put(field.name, field.access);
      shape.fieldTypes.put(field.name, field.desc.charAt(0));
    }
    for (MethodNode method : type.methods) {
      shape.methods.put(
          method.name + method.desc, method.access | (isIntrinsic(method) ? Shape.INTRINSIC : 0));
    }
    return shape;
  }

  private static boolean isIntrinsic(MethodNode method) {
    List<AnnotationNode> annotations = method.visibleAnnotations;
    for (int i = 0; annotations != null && i < annotations.size(); i++) {
      if (annotations.get(i).desc.equals("Ljdk/internal/vm/annotation/IntrinsicCandidate;")) {
        return true;
      }
    }
    return false;
  }

  private static int size(MethodNode method) {
    // Measuring takes a pass of its own, which a method this short cannot need.
    if (method.instructions.size() < LONGEST_COMPILED / 8) {
      return method.instructions.size();
    }
    CodeSizeEvaluator evaluator = new CodeSizeEvaluator(null);
    method.instructions.accept(evaluator);
    return evaluator.getMaxSize();
  }
}
