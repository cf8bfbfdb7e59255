package dev.perfplay.agent.probe.dry;

import dev.perfplay.agent.probe.access.CallCost;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Questions to a class, and look-ups of classes that are loaded already. */
final class ClassCalls {
  private static final String CLASS = "java.lang.Class#";
  private static final int LOOK_UP_STEPS = 500;

  private static final Set<String> QUESTIONS =
      Set.of(
          "isInstance",
          "isAssignableFrom",
          "isInterface",
          "isArray",
          "isPrimitive",
          "isHidden",
          "isRecord",
          "getModifiers",
          "getName",
          "getSuperclass",
          "getInterfaces0",
          "getDeclaringClass0",
          "getEnclosingMethod0",
          "getSimpleBinaryName0",
          "getGenericSignature0");

  private final Heap heap;
  private final Linker linker;
  private final Copies copies;

  ClassCalls(Heap heap, Linker linker, Copies copies) {
    this.linker = linker;
    this.heap = heap;
    this.copies = copies;
  }

  static boolean has(String key, String descriptor) {
    return key.startsWith(CLASS)
        ? QUESTIONS.contains(key.substring(CLASS.length()))
            || (key.endsWith("#forName") && isByName(descriptor))
        : key.equals("java.lang.ClassLoader#loadClass")
            && descriptor.startsWith("(Ljava/lang/String;)");
  }

  private static boolean isByName(String descriptor) {
    return descriptor.startsWith("(Ljava/lang/String;)")
        || descriptor.startsWith("(Ljava/lang/String;ZLjava/lang/ClassLoader;)");
  }

  /** Takes the arguments from just above the stack, and gives the call's steps. */
  int call(Frame frame, Target target) {
    int at = frame.top;
    if (target.name.equals("loadClass")) {
      frame.pushReference(lookUp(frame, (ClassLoader) frame.objectAt(at), frame.objectAt(at + 1)));
      return LOOK_UP_STEPS;
    }
    if (target.name.equals("forName")) {
      boolean plain = target.parameters.length() == 1;
      Object loader = plain ? frame.body.owner.type.getClassLoader() : frame.references[at + 2];
      Class<?> type = lookUp(frame, (ClassLoader) loader, frame.objectAt(at));
      frame.pushReference(plain || frame.numbers[at + 1] != 0 ? Linker.initialised(type) : type);
      return LOOK_UP_STEPS;
    }
    Class<?> type = (Class<?>) frame.objectAt(at);
    switch (target.name) {
      case "isInstance" -> {
        Object object = frame.references[at + 1];
        frame.pushBoolean(object != null && Closure.isInstance(type, object));
      }
      case "isAssignableFrom" ->
          frame.pushBoolean(type.isAssignableFrom((Class<?>) frame.objectAt(at + 1)));
      case "isInterface" -> frame.pushBoolean(type.isInterface());
      case "isArray" -> frame.pushBoolean(type.isArray());
      case "isPrimitive" -> frame.pushBoolean(type.isPrimitive());
      case "isHidden" -> frame.pushBoolean(type.isHidden());
      case "isRecord" -> frame.pushBoolean(type.isRecord());
      case "getModifiers" -> frame.pushInt(type.getModifiers());
      case "getName" -> frame.pushReference(type.getName());
      case "getSuperclass" -> frame.pushReference(type.getSuperclass());
      case "getInterfaces0" -> frame.pushReference(heap.made(type.getInterfaces()));
      default ->
          frame.pushReference(
              type.isArray() || type.isPrimitive() ? null : attribute(linker.image(type), target));
    }
    return CallCost.TRIVIAL;
  }

  /** Asking the JVM could load the class around it. */
  private @Nullable Object attribute(ClassImage image, Target target) {
    @Nullable String[] enclosing = image.enclosing;
    return switch (target.name) {
      case "getGenericSignature0" -> image.signature;
      case "getSimpleBinaryName0" -> image.innerName;
      case "getDeclaringClass0" ->
          image.outerClass == null ? null : Linker.type(image, image.outerClass);
      default ->
          enclosing == null
              ? null
              : heap.made(
                  new @Nullable Object[] {
                    Linker.type(image, String.valueOf(enclosing[0])), enclosing[1], enclosing[2]
                  });
    };
  }

  private Class<?> lookUp(Frame frame, @Nullable ClassLoader first, Object name) {
    String text = copies.text(name);
    for (ClassLoader loader = first; ; loader = loader.getParent()) {
      Class<?> type = frame.body.owner.loadedBy(loader, text);
      if (type != null) {
        return type;
      }
      if (loader == null) {
        throw Stop.because("it looked for a class that is not loaded");
      }
    }
  }
}
