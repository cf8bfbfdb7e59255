package dev.perfplay.agent.instrument;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

class ClassScanTest {
  @Test
  void findsEveryMethodOfJavaBaseThatLocksAndFewOthers() throws IOException {
    List<String> locking = new ArrayList<>();
    List<String> found = new ArrayList<>();
    for (Path file : javaBase()) {
      ClassScan scan = new ClassScan(Files.readAllBytes(file));
      ClassNode type = new ClassNode();
      scan.reader.accept(type, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
      assertThat(scan.surelyLocks())
          .as(type.name)
          .isEqualTo(type.methods.stream().anyMatch(ClassScanTest::locks));
      for (MethodNode method : type.methods) {
        String name = type.name + '#' + method.name + method.desc;
        if (locks(method)) {
          locking.add(name);
        }
        if (scan.locksIn(method.name, method.desc)) {
          found.add(name);
        }
      }
    }
    assertThat(locking).hasSizeGreaterThan(1000);
    assertThat(found).containsAll(locking).hasSizeLessThan(locking.size() * 21 / 20);
  }

  private static List<Path> javaBase() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of(URI.create("jrt:/java.base")))) {
      return files.filter(file -> file.toString().endsWith(".class")).toList();
    }
  }

  private static boolean locks(MethodNode method) {
    return (method.access & Opcodes.ACC_SYNCHRONIZED) != 0
        || Arrays.stream(method.instructions.toArray()).anyMatch(ClassScanTest::locks);
  }

  private static boolean locks(AbstractInsnNode node) {
    return node.getOpcode() == Opcodes.MONITORENTER
        || (node instanceof MethodInsnNode call
            && BlockingCalls.matters(call.owner, call.name, call.desc));
  }
}
