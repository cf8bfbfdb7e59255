package programs;

import java.io.IOException;
import java.io.InputStream;

/** Makes a program large in the recorder's eyes. */
final class ManyClasses {
  static final class Filler {}

  private static final class Loader extends ClassLoader {
    void define(byte[] bytes) {
      defineClass(Filler.class.getName(), bytes, 0, bytes.length);
    }
  }

  private ManyClasses() {}

  static void load(int classes) throws IOException {
    try (InputStream in = ManyClasses.class.getResourceAsStream("ManyClasses$Filler.class")) {
      byte[] bytes = in.readAllBytes();
      for (int i = 0; i < classes; i++) {
        new Loader().define(bytes);
      }
    }
  }
}
