package dev.perfplay.agent.probe.dry;

import dev.perfplay.agent.probe.access.CallCost;
import dev.perfplay.agent.probe.access.Model;
import dev.perfplay.agent.probe.access.Models;
import java.lang.reflect.Modifier;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The method that a call reaches for one class of receiver, and who carries it out. */
final class Target {
  static final int INTERPRETED = 0;
  static final int BUILT_IN = 1;
  static final int RAW = 2;
  static final int LOCK = 3;
  static final int REFLECTIVE = 4;

  /** The one method of a lambda. */
  static final int LAMBDA = 5;

  static final int BEYOND_REACH = 6;

  final Class<?> declaring;
  final String name;
  final String descriptor;

  /** The class's name and the method's, joined by {@code #}. */
  final String key;

  /** The first character of each parameter's descriptor, and of the result's. */
  final String parameters;

  final char result;
  final boolean hasReceiver;
  final int model;
  final int handler;

  /** As {@link CallCost#of} gives them. */
  final int steps;

  /** The receiver's class for which this was found, and what was found for other classes. */
  @Nullable Class<?> receiverClass;

  @Nullable Target other;
  int alternatives;

  @Nullable Body body;

  /** For a lambda that the JVM made: the fields whose values go before the call's arguments. */
  List<FieldLink> captured = List.of();

  /** Takes the method's access flags. An abstract one stands for a lambda's. */
  Target(Class<?> declaring, String name, String descriptor, int flags) {
    this.declaring = declaring;
    this.name = name;
    this.descriptor = descriptor;
    this.key = declaring.getName() + '#' + name;
    this.parameters = parametersOf(descriptor);
    this.result = descriptor.charAt(descriptor.indexOf(')') + 1);
    this.hasReceiver = !Modifier.isStatic(flags);
    this.model =
        Modifier.isAbstract(flags)
            ? Model.FOLLOW
            : Models.of(declaring.getName(), name, descriptor);
    this.steps = CallCost.of(model, declaring, name, descriptor);
    this.handler = Modifier.isAbstract(flags) ? LAMBDA : handler(Modifier.isNative(flags));
  }

  private int handler(boolean isNative) {
    if (declaring.getClassLoader() == null) {
      if (Builtins.has(key, descriptor, isNative)) {
        return BUILT_IN;
      } else if (RawCalls.handles(model, name, descriptor)) {
        return RAW;
      } else if (model == Model.LOCKS && LockCalls.handles(declaring, name)) {
        return LOCK;
      } else if (model == Model.REFLECTION && Reflective.handles(declaring, name, descriptor)) {
        return REFLECTIVE;
      }
    }
    return isNative || model == Model.IO || model == Model.OPAQUE ? BEYOND_REACH : INTERPRETED;
  }

  private static String parametersOf(String descriptor) {
    StringBuilder types = new StringBuilder();
    for (int at = 1; descriptor.charAt(at) != ')'; at++) {
      types.append(descriptor.charAt(at));
      while (descriptor.charAt(at) == '[') {
        at++;
      }
      at = descriptor.charAt(at) == 'L' ? descriptor.indexOf(';', at) : at;
    }
    return types.toString();
  }
}
