package programs;

import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;

/**
 * Retransforms a class whose synchronized methods have become blocks, as a mocking library does.
 */
public final class SecondAgent {
  public static void premain(String options, Instrumentation jvm)
      throws UnmodifiableClassException {
    jvm.retransformClasses(Contends.class, StringBuffer.class);
  }
}
