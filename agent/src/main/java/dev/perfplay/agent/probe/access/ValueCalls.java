package dev.perfplay.agent.probe.access;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.Charset;
import java.util.Formatter;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The model of strings, boxes and string builders. A builder's contents are its {@code count}. */
public final class ValueCalls {
  private static final Class<?> BUILDER = StringBuilder.class.getSuperclass();

  private static final Set<String> BUILDER_READERS =
      Set.of(
          "length",
          "capacity",
          "charAt",
          "codePointAt",
          "codePointBefore",
          "codePointCount",
          "offsetByCodePoints",
          "indexOf",
          "lastIndexOf",
          "substring",
          "subSequence",
          "toString",
          "getChars",
          "compareTo",
          "isEmpty",
          "isLatin1",
          "getCoder",
          "getValue",
          "hashCode");

  /** These call {@code toString} on an object, and nothing else. */
  private static final Set<String> STRINGIFIERS = Set.of("valueOf", "append", "insert", "toString");

  private static @Nullable Field contents;

  private ValueCalls() {}

  /** As {@link Calls#apply}. */
  static boolean apply(
      Tracer tracer, Code code, Callee callee, @Nullable Object receiver, @Nullable Object first) {
    OpenCall call = tracer.call;
    boolean passed = Calls.isDirect(code, callee) && call.arguments > 0;
    String parameters = callee.descriptor.substring(1, callee.descriptor.indexOf(')'));
    if (!passed && parameters.indexOf('[') >= 0) {
      return Calls.unknown(
          tracer, code, Callee.unknown(callee.declaring, callee.name, "indirectly"));
    }
    boolean modelled = true;
    if (callee.model == Model.VALUES_OR_FOLLOW) {
      boolean known =
          passed || (first != null && parameters.indexOf(';') == parameters.lastIndexOf(';'));
      Object other =
          !known
              ? callee
              : passed ? firstNonValue(tracer, code) : isValue(tracer, code, first) ? null : first;
      if (other != null) {
        if (!known
            || !STRINGIFIERS.contains(callee.name)
            || !parameters.contains("Ljava/lang/Object;")) {
          return follow(tracer, code, callee);
        }
        modelled = stringify(tracer, code, other);
      }
    }
    if (passed) {
      arrays(tracer, code, callee.name, parameters);
    }
    if (BUILDER.isInstance(receiver) && receiver != null) {
      builder(tracer, code, callee.name, receiver, passed && call.number(0) == 0, modelled);
    }
    call.allocates = !callee.name.equals("getValue") && !callee.name.equals("value");
    return modelled;
  }

  private static boolean follow(Tracer tracer, Code code, Callee callee) {
    // All that String#format does is done by a Formatter, which is cheaper to redefine.
    boolean formats = callee.declaring == String.class && callee.name.startsWith("format");
    for (Class<?> c = formats ? Formatter.class : callee.declaring;
        c != Object.class;
        c = c.getSuperclass()) {
      Callee body =
          formats
              ? Resolver.declaredBy(c, "toString", "()Ljava/lang/String;")
              : Resolver.declaredBy(c, callee.name, callee.descriptor);
      if (body != null) {
        if (body.model == Model.PENDING && Calls.awaitProbes(tracer)) {
          return follow(tracer, code, callee);
        }
        return Calls.apply(tracer, code, body, null, null);
      }
    }
    return Calls.unknown(tracer, code, callee);
  }

  /** Accounts for a call of {@code toString}, and says whether that is all that it does. */
  static boolean stringify(Tracer tracer, Code code, @Nullable Object value) {
    return value == null
        || isValue(tracer, code, value)
        || Calls.indirect(
            tracer,
            code,
            value.getClass(),
            Code.VIRTUAL,
            "toString",
            "()Ljava/lang/String;",
            value,
            null);
  }

  private static @Nullable Object firstNonValue(Tracer tracer, Code code) {
    for (int i = 0; i < tracer.call.arguments; i++) {
      Object argument = tracer.call.reference(i);
      if (argument instanceof Object[] elements) {
        for (Object element : elements) {
          if (!isValue(tracer, code, element)) {
            return argument;
          }
        }
      } else if (!isValue(tracer, code, argument)) {
        return argument;
      }
    }
    return null;
  }

  /** Whether no code of the program's runs when the JDK uses this object. A builder is read. */
  static boolean isValue(Tracer tracer, Code code, @Nullable Object object) {
    if (object instanceof StringBuilder || object instanceof StringBuffer) {
      builder(tracer, code, "toString", object, false, true);
      return true;
    }
    return isPlainValue(object);
  }

  public static boolean onlyReadsBuilder(String method) {
    return BUILDER_READERS.contains(method);
  }

  /** As {@link #isValue}, for anything but a builder. */
  public static boolean isPlainValue(@Nullable Object object) {
    if (object == null
        || object instanceof String
        || object instanceof Class<?>
        || object instanceof Locale) {
      return true;
    }
    Class<?> type = object.getClass();
    return type == BigDecimal.class
        || type == BigInteger.class
        || (type.isArray() && !(object instanceof Object[]))
        || (type.getClassLoader() == null
            && (object instanceof Charset || object instanceof Enum<?> || isBox(object)));
  }

  private static boolean isBox(Object object) {
    return object instanceof Integer
        || object instanceof Long
        || object instanceof Double
        || object instanceof Boolean
        || object instanceof Character
        || object instanceof Float
        || object instanceof Short
        || object instanceof Byte;
  }

  private static void arrays(Tracer tracer, Code code, String name, String parameters) {
    OpenCall call = tracer.call;
    Object first = call.reference(0);
    Object destination = call.reference(2);
    if (parameters.indexOf('[') < 0) {
      return;
    }
    boolean reads =
        name.equals("<init>")
            || name.equals("append")
            || name.endsWith("alueOf")
            || name.equals("newString");
    if (name.equals("getChars") && parameters.equals("II[CI") && destination != null) {
      Instructions.writeRange(
          tracer, code, destination, call.number(3), call.number(1) - call.number(0));
    } else if (reads
        && first != null
        && parameters.startsWith("[")
        && !parameters.startsWith("III", 2)) {
      boolean ranged = parameters.startsWith("II", 2);
      Instructions.readRange(
          tracer,
          code,
          first,
          ranged ? call.number(1) : 0,
          ranged ? call.number(2) : Integer.MAX_VALUE);
    } else {
      ArraySnapshot.takeAll(tracer);
    }
  }

  private static void builder(
      Tracer tracer, Code code, String name, Object builder, boolean toZero, boolean modelled) {
    Field count = contents;
    if (count == null) {
      count = contents = Field.inherited(BUILDER, "count", 'I');
    }
    if (count == null) {
      tracer.unknown(code, "this JDK's string builders are not modelled");
      return;
    }
    boolean resets = name.equals("setLength") && toZero;
    if (!resets) {
      tracer.read(code, builder, count.offset, count.offset, 'I', count.name);
    }
    if (modelled && (resets || name.startsWith("append"))) {
      tracer.write(code, builder, count.offset, count.offset, 'I', count.name);
    } else if (!onlyReadsBuilder(name)) {
      // It may change the characters and leave their number as it is.
      tracer.opaque(code, builder, count.offset, count.name);
    }
  }
}
