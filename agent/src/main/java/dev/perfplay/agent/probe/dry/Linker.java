package dev.perfplay.agent.probe.dry;

import dev.perfplay.agent.probe.Memory;
import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.agent.probe.dry.ClassImage.FieldInfo;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the classes and fields that instructions name. It neither loads nor initialises one. */
final class Linker {
  /** How long one section may wait for classes to be read, with its lock held. */
  private static final long PATIENCE_NANOS = 40_000_000;

  private static final String PRIMITIVES = "ZBCSIFJD";
  private static final Class<?>[] PRIMITIVE_TYPES = {
    boolean.class,
    byte.class,
    char.class,
    short.class,
    int.class,
    float.class,
    long.class,
    double.class
  };

  private final Library library;
  private long patience = PATIENCE_NANOS;

  Linker(Library library) {
    this.library = library;
  }

  ClassImage image(Class<?> type) {
    ClassImage image = library.images.get(type);
    if (image == null) {
      long deadline = System.nanoTime() + patience;
      image = library.image(type, deadline);
      patience = deadline - System.nanoTime();
    }
    return image;
  }

  static Class<?> initialised(Class<?> type) {
    if (Memory.UNSAFE.shouldBeInitialized(type)) {
      throw Stop.forNow();
    }
    return type;
  }

  /** The class that the instruction's text names. */
  static Class<?> typeOf(Frame frame, Instruction instruction) {
    Class<?> type = instruction.type;
    if (type == null) {
      type = instruction.type = type(frame.body.owner, instruction.text);
    }
    return type;
  }

  static Class<?> type(ClassImage from, String name) {
    if (name.charAt(0) == '[') {
      int primitive = PRIMITIVES.indexOf(name.charAt(1));
      if (primitive >= 0) {
        return PRIMITIVE_TYPES[primitive].arrayType();
      }
      boolean nested = name.charAt(1) == '[';
      return type(from, nested ? name.substring(1) : name.substring(2, name.length() - 1))
          .arrayType();
    }
    Class<?> type = from.loadedBy(from.type.getClassLoader(), name);
    // A bridge uses classes of the JDK that its own class may never have asked for.
    type = type == null && name.startsWith("java.") ? from.loadedBy(null, name) : type;
    if (type == null) {
      throw Stop.forNow();
    }
    return type;
  }

  FieldLink fieldOf(Frame frame, Instruction instruction) {
    FieldLink field = instruction.field;
    if (field == null) {
      Code code = instruction.code();
      field = field(type(frame.body.owner, code.owner), code.name);
      if (field.type != code.descriptor.charAt(0)) {
        throw Stop.atFault();
      }
      if (field.isStatic) {
        initialised(field.declaring);
      }
      instruction.field = field;
    }
    return field;
  }

  /** A field that the class declares or inherits. */
  FieldLink field(Class<?> owner, String name) {
    ClassImage known = library.images.get(owner);
    FieldLink field = known == null ? null : known.links.get(name);
    if (field != null) {
      return field;
    }
    Class<?> declaring = declarer(owner, name);
    FieldInfo info = declaring == null ? null : image(declaring).fields.get(name);
    if (declaring == null || info == null || info.isAmbiguous()) {
      throw Stop.because("the field " + owner.getName() + '.' + name + " was not found");
    }
    long offset = Memory.offset(declaring, name);
    field = new FieldLink(declaring, name, offset, info.descriptor().charAt(0), info.flags());
    if (known != null) {
      known.links.put(name, field);
    }
    return field;
  }

  private static @Nullable Class<?> declarer(@Nullable Class<?> type, String field) {
    if (type == null || Memory.offset(type, field) >= 0) {
      return type;
    }
    for (Class<?> face : type.getInterfaces()) {
      Class<?> found = declarer(face, field);
      if (found != null) {
        return found;
      }
    }
    return declarer(type.getSuperclass(), field);
  }

  /** The field of {@code base} at an offset that the program gave. */
  FieldLink fieldAt(Object base, long offset) {
    List<FieldLink> fields = instanceFields(base.getClass());
    if (base instanceof Class<?> type) {
      addFields(type, true, fields);
    }
    for (FieldLink field : fields) {
      if (field.offset == offset) {
        return field;
      }
    }
    throw Stop.atFault();
  }

  List<FieldLink> instanceFields(Class<?> type) {
    List<FieldLink> fields = new ArrayList<>();
    for (Class<?> c = type; c != null && c != Object.class; c = c.getSuperclass()) {
      addFields(c, false, fields);
    }
    return fields;
  }

  private void addFields(Class<?> type, boolean statics, List<FieldLink> fields) {
    for (Map.Entry<String, FieldInfo> each : image(type).fields.entrySet()) {
      if (Modifier.isStatic(each.getValue().flags()) == statics) {
        fields.add(field(type, each.getKey()));
      }
    }
  }
}
