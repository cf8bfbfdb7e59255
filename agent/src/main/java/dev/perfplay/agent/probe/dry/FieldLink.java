package dev.perfplay.agent.probe.dry;

import dev.perfplay.agent.probe.access.Names;
import java.lang.reflect.Modifier;

/** A field whose offset and type the JVM and its class's bytes agree on. */
final class FieldLink {
  final Class<?> declaring;
  final long offset;

  /** The first character of its descriptor. */
  final char type;

  final boolean isStatic;
  final boolean isFinal;
  final int name;

  /** For an array field, the name of the elements. */
  final int elementName;

  FieldLink(Class<?> declaring, String simpleName, long offset, char type, int flags) {
    String fullName = declaring.getName() + '.' + simpleName;
    this.declaring = declaring;
    this.offset = offset;
    this.type = type;
    this.isStatic = Modifier.isStatic(flags);
    this.isFinal = Modifier.isFinal(flags);
    this.name = Names.id(fullName);
    this.elementName = type == '[' ? Names.id(fullName + "[]") : 0;
  }

  /** Whether it is safe to read at the offset. A class is the base of its static fields. */
  boolean isIn(Object base) {
    return isStatic
        ? base == declaring
        : base.getClass() == declaring || declaring.isInstance(base);
  }
}
