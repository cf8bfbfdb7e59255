package dev.perfplay.agent.probe.dry;

import dev.perfplay.agent.probe.access.Code;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A loaded class as its bytes describe it. The instrumenter, which can parse them, fills it in. */
public abstract class ClassImage {
  /** A field's access flags and descriptor. */
  public record FieldInfo(int flags, String descriptor) {
    boolean isAmbiguous() {
      return descriptor.isEmpty();
    }
  }

  /**
   * A method or field as a method handle would name it.
   *
   * @param kind one of the JVM's reference kinds
   * @param owner the class's name, with dots or slashes
   */
  public record Member(int kind, String owner, String name, String descriptor) {}

  /** Stands for the fields of one name, as an obfuscator makes them. No offset is safe to use. */
  public static final FieldInfo AMBIGUOUS = new FieldInfo(0, "");

  public final Class<?> type;

  /** It belongs to the JDK. */
  public final boolean platform;

  /** By name. */
  protected final Map<String, FieldInfo> fields = new HashMap<>();

  /** Access flags by name and descriptor. */
  protected final Map<String, Integer> methods = new HashMap<>();

  protected @Nullable String signature;

  /** For a nested class: its simple name, and the class of which it is a member. */
  protected @Nullable String innerName;

  protected @Nullable String outerClass;

  /** For a local class: its class, and its method's name and descriptor or two nulls. */
  protected @Nullable String @Nullable [] enclosing;

  /** The fields that have been looked up from this class, by name. */
  final Map<String, FieldLink> links = new ConcurrentHashMap<>();

  protected ClassImage(Class<?> type, boolean platform) {
    this.type = type;
    this.platform = platform;
  }

  /** 0 if the class does not declare it. */
  public final int flagsOfField(String name) {
    return fields.getOrDefault(name, AMBIGUOUS).flags();
  }

  /** The code of a method that has some. */
  public abstract Body body(String name, String descriptor);

  /**
   * A static method that hands its arguments on to a member, converted as a lambda would.
   *
   * @param call the instruction on whose behalf it does so
   * @param descriptor the bridge's own
   */
  public abstract Body lambdaBridge(Code call, String descriptor, Member member);

  /** The same for a call of reflection, whose receiver is the bridge's first argument. */
  public abstract Body reflectiveBridge(Code call, Member member);

  /** The class that the loader has already given for the name, or null. None of its code runs. */
  public abstract @Nullable Class<?> loadedBy(@Nullable ClassLoader loader, String name);
}
