package dev.perfplay.agent.probe.access;

import dev.perfplay.agent.probe.Memory;
import java.lang.reflect.Modifier;
import java.nio.Buffer;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The models of copying, of I/O, and of the JDK's other native methods. */
final class BulkCalls {
  private BulkCalls() {}

  static void apply(
      Tracer tracer, Code code, Callee callee, @Nullable Object receiver, @Nullable Object first) {
    OpenCall call = tracer.call;
    Object source = call.reference(0);
    if (callee.model == Model.ARRAY_COPY) {
      Object destination = call.reference(2);
      if (source != null && destination != null) {
        Instructions.readRange(tracer, code, source, call.number(1), call.number(4));
        Instructions.writeRange(tracer, code, destination, call.number(3), call.number(4));
      }
    } else if (callee.model == Model.COPY_OF && source != null) {
      long from = callee.name.startsWith("copyOfRange") ? call.number(1) : 0;
      long to = callee.name.startsWith("copyOfRange") ? call.number(2) : call.number(1);
      Instructions.readRange(tracer, code, source, from, to - from);
      copies(call, source);
    } else if (callee.model == Model.CLONE && receiver != null) {
      readWhole(tracer, code, receiver);
      copies(call, receiver);
    } else if (callee.model == Model.IO) {
      inputOrOutput(tracer, code, callee, receiver, first);
    } else {
      if (receiver != null) {
        tracer.opaque(code, receiver, Calls.WHOLE_OBJECT, Names.id(receiver.getClass().getName()));
      }
      ArraySnapshot.takeAll(tracer);
    }
  }

  private static void copies(OpenCall call, Object source) {
    call.allocates = true;
    call.copiedFrom = source;
  }

  private static void readWhole(Tracer tracer, Code code, Object object) {
    if (object.getClass().isArray()) {
      Instructions.readRange(tracer, code, object, 0, Integer.MAX_VALUE);
      return;
    }
    for (Class<?> c = object.getClass();
        c != Object.class && tracer.sees(object);
        c = c.getSuperclass()) {
      Shape shape = Shapes.need(c);
      if (shape == null || !shape.refusal.isEmpty()) {
        tracer.blind(
            code,
            shape == null
                ? Unknowns.CATCHING_UP
                : "it cloned an object whose fields are not known");
        return;
      }
      for (Map.Entry<String, Character> each : shape.fieldTypes.entrySet()) {
        Field field = Field.inherited(c, each.getKey(), each.getValue());
        if (field != null && !Modifier.isStatic(shape.fields.getOrDefault(each.getKey(), 0))) {
          tracer.read(code, object, field.offset, field.offset, field.type, field.name);
        }
      }
    }
  }

  private static void inputOrOutput(
      Tracer tracer, Code code, Callee callee, @Nullable Object stream, @Nullable Object data) {
    if (stream == null) {
      // Opening a file acts on the file system, which is no object of the program's.
      tracer.opaque(code, callee.declaring, Calls.WHOLE_OBJECT, Names.id("the file system"));
      return;
    }
    // Several streams may share one descriptor.
    Object descriptor = Memory.reference(stream, "fd");
    int name = Names.id(stream.getClass().getName());
    boolean opened = descriptor != null && !tracer.fresh.contains(stream);
    tracer.opaque(
        code,
        opened && descriptor != null ? descriptor : callee.declaring,
        Calls.WHOLE_OBJECT,
        name);
    OpenCall call = tracer.call;
    if (data instanceof byte[]) {
      long from = call.arguments == 3 ? call.number(1) : 0;
      long count = call.arguments == 3 ? call.number(2) : Integer.MAX_VALUE;
      if (callee.name.startsWith("write")) {
        Instructions.readRange(tracer, code, data, from, count);
      } else {
        Instructions.writeRange(tracer, code, data, from, count);
      }
    } else if (data instanceof Buffer[] buffers) {
      for (Buffer buffer : buffers) {
        moves(tracer, code, buffer);
      }
    } else {
      moves(tracer, code, data);
    }
  }

  private static void moves(Tracer tracer, Code code, @Nullable Object buffer) {
    Field position =
        buffer instanceof Buffer ? Field.inherited(Buffer.class, "position", 'I') : null;
    if (buffer != null && position != null) {
      tracer.opaque(code, buffer, position.offset, position.name);
    }
  }
}
