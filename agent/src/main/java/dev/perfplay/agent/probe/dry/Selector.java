package dev.perfplay.agent.probe.dry;

import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.agent.probe.access.Lambdas;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** Chooses the method that a call reaches, by the JVM's rules. */
final class Selector {
  private static final int MOST_ALTERNATIVES = 32;
  private static final int VISIBLE = Modifier.PUBLIC | Modifier.PROTECTED;

  private final Linker linker;

  Selector(Linker linker) {
    this.linker = linker;
  }

  /** Takes the receiver's class for a virtual call, and otherwise null. */
  Target select(Frame frame, Instruction call, @Nullable Class<?> receiverClass) {
    Target seen = call.targetsSeen;
    for (Target target = seen; target != null; target = target.other) {
      if (target.receiverClass == receiverClass) {
        return target;
      }
    }
    Target found = find(frame.body.owner, call, receiverClass);
    found.receiverClass = receiverClass;
    if (seen != null && seen.alternatives < MOST_ALTERNATIVES) {
      found.other = seen;
      found.alternatives = seen.alternatives + 1;
    }
    VarHandle.storeStoreFence();
    call.targetsSeen = found;
    return found;
  }

  private Target find(ClassImage caller, Instruction call, @Nullable Class<?> receiverClass) {
    Code code = call.code();
    Class<?> owner = Linker.type(caller, code.owner);
    if (owner == VarHandle.class && RawCalls.operation(code.name) != RawCalls.NONE) {
      return new Target(owner, code.name, code.descriptor, Modifier.NATIVE);
    }
    if (receiverClass != null) {
      return virtual(owner, code, receiverClass);
    }
    // An old compiler names the class that declared a method of super's, which may have another.
    boolean ofSuper =
        call.opcode == Opcodes.INVOKESPECIAL
            && !code.name.equals("<init>")
            && !owner.isInterface()
            && owner != caller.type
            && owner.isAssignableFrom(caller.type);
    Target target = inherited(ofSuper ? caller.type.getSuperclass() : owner, code, false);
    if (!target.hasReceiver) {
      Linker.initialised(target.declaring);
    }
    return target;
  }

  private Target virtual(Class<?> owner, Code code, Class<?> receiverClass) {
    Class<?> named = declarer(owner, code, false);
    int flags = named == null ? Modifier.PUBLIC : flags(named, code);
    if (named != null && Modifier.isPrivate(flags)) {
      return new Target(named, code.name, code.descriptor, flags);
    }
    Target target = inherited(receiverClass, code, true);
    // Whether a method of another package overrides it depends on the classes in between.
    if (named != null
        && (flags & VISIBLE) == 0
        && !target.declaring.getPackageName().equals(named.getPackageName())) {
      throw Stop.atCall(named, code.name);
    }
    return target;
  }

  private Target inherited(Class<?> type, Code code, boolean virtual) {
    Class<?> declaring = declarer(type, code, virtual);
    if (declaring == null || Modifier.isAbstract(flags(declaring, code))) {
      declaring = withDefault(type, code);
    }
    if (declaring != null) {
      return new Target(declaring, code.name, code.descriptor, flags(declaring, code));
    }
    if (!virtual || !(type.isInterface() || isLambda(type))) {
      throw Stop.atCall(type, code.name);
    }
    Target target = new Target(type, code.name, code.descriptor, Modifier.ABSTRACT);
    if (!type.isInterface()) {
      Closure.link(target, code, linker);
    }
    return target;
  }

  /** The first class from this one up that declares the method. */
  private @Nullable Class<?> declarer(Class<?> type, Code code, boolean virtual) {
    int unfit = virtual ? Modifier.PRIVATE | Modifier.STATIC : 0;
    for (Class<?> c = type; c != null; c = c.isInterface() ? Object.class : c.getSuperclass()) {
      // An interface stands in for the class of a lambda that the dry run made.
      boolean bare = c.isArray() || isLambda(c) || (virtual && c.isInterface());
      int flags = bare ? -1 : flags(c, code);
      if (flags >= 0 && (flags & unfit) == 0) {
        return c;
      }
    }
    return null;
  }

  /** The most specific interface that declares the method, if it has a body there. */
  private @Nullable Class<?> withDefault(Class<?> type, Code code) {
    List<Class<?>> declaring = new ArrayList<>();
    addDeclaring(type, code, declaring);
    for (Class<?> face : declaring) {
      boolean overridden = false;
      for (Class<?> other : declaring) {
        overridden |= other != face && face.isAssignableFrom(other);
      }
      if (!overridden && !Modifier.isAbstract(flags(face, code))) {
        return face;
      }
    }
    return null;
  }

  private void addDeclaring(@Nullable Class<?> type, Code code, List<Class<?>> declaring) {
    if (type == null) {
      return;
    }
    int flags = type.isInterface() ? flags(type, code) : -1;
    if (flags >= 0 && (flags & (Modifier.PRIVATE | Modifier.STATIC)) == 0) {
      declaring.add(type);
      return;
    }
    addDeclaring(type.getSuperclass(), code, declaring);
    for (Class<?> face : type.getInterfaces()) {
      addDeclaring(face, code, declaring);
    }
  }

  /** The method's access flags, or -1 if this very class does not declare it. */
  private int flags(Class<?> type, Code code) {
    return linker.image(type).methods.getOrDefault(code.name + code.descriptor, -1);
  }

  private static boolean isLambda(Class<?> type) {
    return type.isHidden() && Lambdas.isLambda(type);
  }
}
