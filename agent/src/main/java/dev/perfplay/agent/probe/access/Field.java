package dev.perfplay.agent.probe.access;

import dev.perfplay.agent.probe.Memory;
import java.lang.reflect.Modifier;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A field, known by its offset. That is also how {@code Unsafe} and {@code VarHandle} know it, so
 * every way of reaching a field gives one location. Finding one needs a busy log.
 */
final class Field {
  final Class<?> declaring;
  final long offset;

  /** The first character of its descriptor. */
  final char type;

  final boolean isVolatile;
  final boolean isFinal;
  final int name;

  /** For an array field, the name of the elements. */
  final int elementName;

  private Field(Class<?> declaring, long offset, char type, String simpleName) {
    Shape shape = Shapes.known(declaring);
    String fullName = declaring.getName() + '.' + simpleName;
    this.declaring = declaring;
    this.offset = offset;
    this.type = type;
    int modifiers = shape == null ? 0 : shape.fields.getOrDefault(simpleName, 0);
    this.isVolatile = Modifier.isVolatile(modifiers);
    this.isFinal = Modifier.isFinal(modifiers);
    this.name = Names.id(fullName);
    this.elementName = type == '[' ? Names.id(fullName + "[]") : 0;
  }

  /** Looks up from the class called {@code owner}, which is {@code from} or above it. */
  static @Nullable Field named(Class<?> from, String owner, String name, char type) {
    Class<?> start = from;
    while (start != null && !start.getName().equals(owner)) {
      start = start.getSuperclass();
    }
    return inherited(start == null ? from : start, name, type);
  }

  static @Nullable Field inherited(Class<?> from, String name, char type) {
    long offset = Memory.offset(from, name);
    if (offset >= 0) {
      return new Field(from, offset, type, name);
    }
    for (Class<?> face : from.getInterfaces()) {
      Field field = inherited(face, name, type);
      if (field != null) {
        return field;
      }
    }
    Class<?> parent = from.getSuperclass();
    return parent == null ? null : inherited(parent, name, type);
  }

  /** The field of {@code base} at an offset. A class is the base of its own static fields. */
  static Field at(Object base, long offset, char type) {
    Field field = base instanceof Class<?> ? declaredAt((Class<?>) base, offset, type, true) : null;
    for (Class<?> c = base.getClass(); field == null && c != null; c = c.getSuperclass()) {
      field = declaredAt(c, offset, type, false);
    }
    return field != null
        ? field
        : new Field(base.getClass(), offset, type, "<offset " + offset + '>');
  }

  private static @Nullable Field declaredAt(
      Class<?> type, long offset, char kind, boolean isStatic) {
    Shape shape = Shapes.known(type);
    if (shape != null) {
      for (Map.Entry<String, Integer> field : shape.fields.entrySet()) {
        if (Modifier.isStatic(field.getValue()) == isStatic
            && Memory.offset(type, field.getKey()) == offset) {
          return new Field(type, offset, kind, field.getKey());
        }
      }
    }
    return null;
  }
}
