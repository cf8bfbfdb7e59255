package dev.perfplay.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Imports point one way: record, trace, analyse, report. */
class ModulesTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .importPaths(
              Stream.of(
                      "trace",
                      "marks",
                      "agent",
                      "native",
                      "analysis",
                      "replay",
                      "report",
                      "examples",
                      "cli")
                  .map(module -> Path.of("..", module, "target/classes"))
                  .toList());

  @ParameterizedTest(name = "{0} may use: {1}")
  @CsvSource({
    "trace, trace",
    "marks, marks",
    "agent, agent marks trace",
    "pthread, pthread trace",
    "analysis, analysis trace",
    "replay, replay analysis trace",
    "report, report analysis trace",
    "examples, examples",
    "cli, cli pthread replay report analysis trace"
  })
  void aModuleUsesOnlyThoseBeforeIt(String module, String allowed) {
    String others = "dev\\.perfplay\\.(?!(" + allowed.replace(' ', '|') + ")\\.).*";
    noClasses()
        .that()
        .resideInAPackage("dev.perfplay." + module + "..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(others)
        .check(CLASSES);
  }

  @Test
  void theFormatsInsidesStayInTheirModule() {
    classes()
        .that()
        .resideInAPackage("dev.perfplay.trace.internal..")
        .should()
        .onlyHaveDependentClassesThat()
        .resideInAPackage("dev.perfplay.trace..")
        .check(CLASSES);
  }

  @Test
  void librariesDoNotPrint() {
    noClasses()
        .that()
        .resideInAnyPackage("dev.perfplay.trace..", "dev.perfplay.analysis..")
        .should()
        .accessField(System.class, "out")
        .orShould()
        .accessField(System.class, "err")
        .check(CLASSES);
  }
}
