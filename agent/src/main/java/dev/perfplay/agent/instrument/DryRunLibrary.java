package dev.perfplay.agent.instrument;

import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.agent.probe.dry.Body;
import dev.perfplay.agent.probe.dry.ClassImage.Member;
import dev.perfplay.agent.probe.dry.Library;
import dev.perfplay.agent.probe.dry.LiveFrame;
import dev.perfplay.agent.probe.dry.Rehearsal;
import java.lang.instrument.Instrumentation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Keeps the dry runs of a window supplied with classes. One thread at a time uses it. */
public final class DryRunLibrary {
  private final Instrumentation jvm;
  private final Transformer transformer;
  private final Catalog catalog;
  private final LoadedClasses loaded;
  private final Map<Integer, List<Code>> regions = new HashMap<>();
  private Library library = new Library();

  private DryRunLibrary(Instrumentation jvm, Transformer transformer, Catalog catalog)
      throws NoSuchMethodException {
    this.jvm = jvm;
    this.transformer = transformer;
    this.catalog = catalog;
    this.loaded = new LoadedClasses(jvm);
  }

  /** Null if this JVM does not allow dry runs. */
  static @Nullable DryRunLibrary of(Instrumentation jvm, Transformer transformer, Catalog catalog) {
    try {
      if (!LiveFrame.prepare() || !showsLocals(-7, 3L << 40 | 5, jvm)) {
        return null;
      }
      DryRunLibrary made = new DryRunLibrary(jvm, transformer, catalog);
      made.rehearse();
      return made;
    } catch (ReflectiveOperationException | RuntimeException | LinkageError otherJvm) {
      return null;
    }
  }

  private static boolean showsLocals(int narrow, long wide, Object reference) {
    long[] numbers = new long[4];
    Object[] references = new Object[4];
    LiveFrame.take().copyLocals(numbers, references, 0, List.of());
    return (int) numbers[0] == narrow && numbers[2] == wide && references[3] == reference;
  }

  private void rehearse() {
    Rehearsal rehearsal = new Rehearsal(library);
    do {
      rehearsal.goOn();
    } while (supply());
    // So that no thread is the first to need these classes under one of the program's locks.
    Bridges.lambda("(I)Ljava/lang/Object;", new Member(Opcodes.H_INVOKESTATIC, "A", "a", "(J)V"));
  }

  /** On the recorder's thread, which dry runs will wake. */
  public void open() {
    library = new Library();
    Library.current = library;
  }

  public void addSite(int id) {
    LockSite site = catalog.site(id);
    library.entrances.put(
        id,
        new Library.Entrance(
            site.className(),
            site.method(),
            site.span().descriptor(),
            site.line(),
            site.span().start(),
            catalog.mostLocals(id),
            site.span().kept()));
  }

  /** Reads the classes that dry runs have asked for, and says whether they had. */
  public boolean supply() {
    boolean any = false;
    for (Class<?> type : List.copyOf(library.wanted)) {
      if (!library.images.containsKey(type) && !library.refusals.containsKey(type)) {
        read(type);
        any = true;
      }
      library.wanted.remove(type);
    }
    return any;
  }

  private void read(Class<?> type) {
    String name = Type.getInternalName(type);
    if (transformer.excludes(name, Scope.isPlatform(type.getClassLoader()))) {
      library.refusals.put(type, "which is excluded");
      return;
    }
    byte[] bytes = Scope.isOurs(name) ? null : transformer.peek.bytesOf(jvm, type);
    try {
      if (bytes != null) {
        library.images.put(type, new ParsedClass(type, bytes, catalog, loaded));
        return;
      }
    } catch (RuntimeException unreadable) {
      // A newer format, perhaps.
    }
    library.refusals.put(type, "which cannot be read");
  }

  public boolean isAskedFor() {
    return !library.wanted.isEmpty();
  }

  public int classes() {
    return library.images.size();
  }

  /** As {@link LockSite#region}, with the codes that dry runs have used. */
  public List<Code> region(int site) {
    Body body = library.entered.get(site);
    return body != null && body.owner instanceof ParsedClass owner
        ? regions.computeIfAbsent(site, id -> owner.region(catalog.site(id)))
        : List.of();
  }

  /** Lets go of the program's classes. */
  public void close() {
    Library.current = null;
    library = new Library();
    regions.clear();
  }
}
