package dev.perfplay.agent.instrument;

import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.agent.probe.dry.Body;
import dev.perfplay.agent.probe.dry.ClassImage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** A class for dry runs. A method is parsed when one first needs it, on that run's thread. */
final class ParsedClass extends ClassImage {
  private final ClassReader reader;
  private final LoadedClasses loaded;
  private final ClassNode header = new ClassNode();
  private final CodeTable table;
  private final Map<String, Body> bodies = new HashMap<>();

  ParsedClass(Class<?> type, byte[] bytes, Catalog catalog, LoadedClasses loaded) {
    super(type, Scope.isPlatform(type.getClassLoader()));
    this.reader = new ClassReader(bytes);
    this.loaded = loaded;
    header.name = reader.getClassName();
    header.sourceFile = "";
    reader.accept(new Members(), ClassReader.SKIP_CODE);
    table = new CodeTable(catalog, new Catalog.Unit(type.getName(), header.sourceFile, platform));
  }

  @Override
  public synchronized Body body(String name, String descriptor) {
    Body body = bodies.get(name + descriptor);
    if (body == null) {
      MethodNode method = parse(name, descriptor);
      Editor editor = new Editor(header, method);
      body = new Decoder(this, method, line -> table.add(editor, line)).decode();
      table.publish();
      bodies.put(name + descriptor, body);
    }
    return body;
  }

  @Override
  public Body lambdaBridge(Code call, String descriptor, Member member) {
    return Decoder.bridge(this, call, Bridges.lambda(descriptor, member));
  }

  @Override
  public synchronized Body reflectiveBridge(Code call, Member member) {
    String key = call.id + " " + member.name() + member.descriptor();
    Body bridge = bodies.get(key);
    if (bridge == null) {
      bridge = Decoder.bridge(this, call, Bridges.reflective(call.descriptor, member));
      bodies.put(key, bridge);
    }
    return bridge;
  }

  @Override
  public @Nullable Class<?> loadedBy(@Nullable ClassLoader loader, String name) {
    return loaded.find(loader, name);
  }

  /** As {@link LockSite#region}, of a site in this class. */
  synchronized List<Code> region(LockSite site) {
    LockSite.Span span = site.span();
    Body body = body(site.method(), span.descriptor());
    List<Code> region = new ArrayList<>();
    int position = 0;
    for (AbstractInsnNode node : parse(site.method(), span.descriptor()).instructions) {
      if (node.getOpcode() >= 0) {
        Code code = body.instructions[position].code;
        if (code != null && span.covers(position) && SiteNumbers.isWorthListing(node)) {
          region.add(code);
        }
        position++;
      }
    }
    return region;
  }

  private MethodNode parse(String name, String descriptor) {
    MethodNode method =
        new MethodNode(methods.getOrDefault(name + descriptor, 0), name, descriptor, null, null);
    reader.accept(
        new ClassVisitor(Opcodes.ASM9) {
          @Override
          public @Nullable MethodVisitor visitMethod(
              int access, String each, String eachDescriptor, String signature, String[] thrown) {
            return each.equals(name) && eachDescriptor.equals(descriptor) ? method : null;
          }
        },
        ClassReader.SKIP_FRAMES);
    return method;
  }

  private final class Members extends ClassVisitor {
    Members() {
      super(Opcodes.ASM9);
    }

    @Override
    public void visit(
        int version, int access, String name, String generic, String parent, String[] faces) {
      signature = generic;
    }

    @Override
    public void visitOuterClass(String owner, @Nullable String name, @Nullable String descriptor) {
      enclosing = new @Nullable String[] {owner.replace('/', '.'), name, descriptor};
    }

    @Override
    public void visitInnerClass(String name, @Nullable String outer, String inner, int access) {
      if (name.equals(header.name)) {
        innerName = inner;
        outerClass = outer == null ? null : outer.replace('/', '.');
      }
    }

    @Override
    public void visitSource(@Nullable String file, String debug) {
      header.sourceFile = file == null ? "" : file;
    }

    @Override
    public @Nullable FieldVisitor visitField(
        int access, String name, String descriptor, String signature, Object value) {
      fields.put(name, fields.containsKey(name) ? AMBIGUOUS : new FieldInfo(access, descriptor));
      return null;
    }

    @Override
    public @Nullable MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] thrown) {
      methods.put(name + descriptor, access);
      return null;
    }
  }
}
