package dev.perfplay.agent.probe.access;

import java.lang.reflect.Modifier;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the method that a call reaches, as the JVM would, from the shapes of classes. */
final class Resolver {
  private static final int MOST_ALTERNATIVES = 8;

  private static final Set<String> OBJECT_METHODS =
      Set.of(
          "hashCode()I",
          "equals(Ljava/lang/Object;)Z",
          "toString()Ljava/lang/String;",
          "getClass()Ljava/lang/Class;",
          "clone()Ljava/lang/Object;",
          "notify()V",
          "notifyAll()V",
          "wait()V",
          "wait(J)V",
          "wait(JI)V",
          "finalize()V");

  private Resolver() {}

  static Callee of(Code code, Class<?> type) {
    Callee cached = code.callees;
    for (Callee callee = cached; callee != null; callee = callee.next) {
      if (callee.receiverClass == type) {
        return callee;
      }
    }
    Callee found = find(type, code.dispatch, code.owner, code.name, code.descriptor);
    if (found.model != Model.PENDING) {
      if (cached != null && cached.alternatives < MOST_ALTERNATIVES) {
        found.next = cached;
        found.alternatives = cached.alternatives + 1;
      }
      found.receiverClass = type;
      code.callees = found;
    }
    return found;
  }

  static Callee find(Class<?> type, int dispatch, String owner, String name, String descriptor) {
    Class<?> named =
        dispatch == Code.VIRTUAL || dispatch == Code.SPECIAL ? supertype(type, owner) : null;
    if (dispatch == Code.SPECIAL && named != null) {
      return inHierarchy(named, name, descriptor);
    }
    // A private method is not overridden by a subclass's method of the same name.
    Shape shape = named == null || named == type ? null : Shapes.known(named);
    if (named != null
        && shape != null
        && Modifier.isPrivate(shape.methods.getOrDefault(name + descriptor, 0))) {
      return inHierarchy(named, name, descriptor);
    }
    return inHierarchy(type, name, descriptor);
  }

  private static Callee inHierarchy(Class<?> type, String name, String descriptor) {
    String signature = name + descriptor;
    boolean fromObject = OBJECT_METHODS.contains(signature);
    for (Class<?> c = type; c != null; c = c.getSuperclass()) {
      if (c.isArray() || (c.isHidden() && Lambdas.isLambda(c))) {
        continue;
      }
      int model = Models.of(c.getName(), name, descriptor);
      if (model != Model.FOLLOW) {
        if (c == Object.class && !fromObject && !name.equals("<init>")) {
          break;
        }
        // What the modelled class declares is not known, so a subclass's interface may have it.
        Callee byDefault =
            fromObject || c == type || type.getClassLoader() == null
                ? null
                : defaultMethod(type, c, name, descriptor);
        if (byDefault != null) {
          return byDefault;
        }
        boolean inherited = fromObject && isAlwaysObjects(name);
        Class<?> declaring = inherited ? Object.class : c;
        return new Callee(
            inherited ? Models.of("java.lang.Object", name, descriptor) : model,
            declaring,
            name,
            descriptor);
      }
      if (!(fromObject && isAlwaysObjects(name))) {
        Callee declared = declaredBy(c, name, descriptor);
        if (declared != null) {
          return declared;
        }
      }
    }
    Callee fallback = defaultMethod(type, Object.class, name, descriptor);
    if (fallback != null) {
      return fallback;
    }
    return type.isHidden() && Lambdas.isLambda(type)
        ? Lambdas.target(type)
        : Callee.unknown(type, name, "which was not found");
  }

  private static boolean isAlwaysObjects(String name) {
    return name.equals("getClass") || name.equals("wait") || name.startsWith("notify");
  }

  /** The method if this class declares it with a body; null if it does not. */
  static @Nullable Callee declaredBy(Class<?> type, String name, String descriptor) {
    Shape shape = Shapes.need(type);
    if (shape == null) {
      return new Callee(Model.PENDING, type, name, descriptor);
    }
    if (!shape.refusal.isEmpty()) {
      return Callee.unknown(type, name, shape.refusal);
    }
    Integer flags = shape.methods.get(name + descriptor);
    if (flags == null || Modifier.isAbstract(flags)) {
      return null;
    }
    if (Modifier.isNative(flags)) {
      return nativeMethod(type, name, descriptor, Modifier.isStatic(flags));
    }
    if ((flags & Shape.PROBED) == 0) {
      return Callee.unknown(type, name, "which cannot take probes");
    }
    return new Callee(
        (flags & Shape.INTRINSIC) != 0 ? Model.INTRINSIC : Model.FOLLOW, type, name, descriptor);
  }

  private static Callee nativeMethod(
      Class<?> type, String name, String descriptor, boolean isStatic) {
    String className = type.getName();
    if (type.getClassLoader() == null) {
      if (className.equals("java.security.AccessController")
          || className.equals("java.lang.ClassLoader")) {
        return new Callee(Model.ASKS, type, name, descriptor);
      }
      if (!isStatic) {
        return new Callee(Model.OPAQUE, type, name, descriptor);
      }
      if (className.equals("java.util.zip.CRC32") || className.equals("java.util.zip.Adler32")) {
        return name.contains("Buffer")
            ? Callee.unknown(type, name, "which is native code")
            : new Callee(Model.ARRAYS, type, name, descriptor);
      }
    }
    return Callee.unknown(type, name, "which is native code");
  }

  /** Any default method that may be chosen. They all have probes, or the call is unknown. */
  private static @Nullable Callee defaultMethod(
      @Nullable Class<?> type, Class<?> below, String name, String descriptor) {
    if (type == null || type == below) {
      return null;
    }
    Callee found = defaultMethod(type.getSuperclass(), below, name, descriptor);
    for (Class<?> face : type.getInterfaces()) {
      found = worse(found, declaredBy(face, name, descriptor));
      found = worse(found, defaultMethod(face, below, name, descriptor));
    }
    return found;
  }

  private static @Nullable Callee worse(@Nullable Callee a, @Nullable Callee b) {
    return a == null || (b != null && b.model > a.model) ? b : a;
  }

  private static @Nullable Class<?> supertype(@Nullable Class<?> type, String name) {
    if (type == null || type.getName().equals(name)) {
      return type;
    }
    Class<?> found = supertype(type.getSuperclass(), name);
    for (Class<?> face : type.getInterfaces()) {
      found = found != null ? found : supertype(face, name);
    }
    return found;
  }
}
