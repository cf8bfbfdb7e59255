package dev.perfplay.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A dry run finds what its section then does, changes nothing, and redefines no class. */
class DryRunsIT {
  private static final String LOG = "-Xlog:redefine+class+load:file=redefined.log";

  @TempDir Path folder;

  static Stream<Arguments> relays() {
    Stream<Arguments> onEach =
        Jvm.all().stream()
            .flatMap(jvm -> Stream.of("computes", "takesLocals").map(m -> Arguments.of(jvm, m)));
    return Stream.concat(
        onEach, Stream.of("locksExplicitly", "stamps").map(m -> Arguments.of(Jvm.CURRENT, m)));
  }

  @ParameterizedTest
  @MethodSource("relays")
  void theNextSectionFindsWhatADryRunWrote(Jvm jvm, String method) throws Exception {
    Recorded run = jvm.run(folder, "", LOG, "programs.Relay", method);

    assertThat(run.output()).isEqualTo("each once: true\n");
    assertThat(run.dryRunStops()).isEmpty();
    assertThat(usedProbes()).isFalse();
    List<Recorded.Section> sections = run.wholeSections(method);
    Map<Long, Long> foreseen =
        sections.stream()
            .collect(
                Collectors.toMap(
                    section -> value(run, section, EventType.WRITE, "round"),
                    section -> value(run, section, EventType.WRITE, "result"),
                    (one, other) -> one));
    assertThat(sections)
        .filteredOn(section -> foreseen.containsKey(value(run, section, EventType.READ, "round")))
        .hasSizeGreaterThan(12)
        .allSatisfy(
            section ->
                assertThat(value(run, section, EventType.READ, "result"))
                    .isEqualTo(foreseen.get(value(run, section, EventType.READ, "round"))));
    assertThat(sections).flatMap(run::accesses).doesNotContain("WRITE optional");
  }

  @Test
  void nestedSectionsAreEachSeenOnceAndLeaveNothingBehind() throws Exception {
    Recorded run = Jvm.CURRENT.run(folder, "", "programs.Nests");

    assertThat(run.output()).isEqualTo("each once: true\nenqueued: null\n");
    assertThat(run.dryRunStops()).isEmpty();
    assertThat(Stream.of("outer", "inner").flatMap(method -> run.wholeSections(method).stream()))
        .isNotEmpty()
        .allSatisfy(
            section ->
                assertThat(section.inside())
                    .filteredOn(e -> e.type.isAccess() && run.name(e).endsWith("innerCount"))
                    .hasSize(1));
  }

  @Test
  void aLockThatADryRunCannotFollowGetsProbes() throws Exception {
    Recorded run = Jvm.CURRENT.run(folder, "", LOG, "programs.Accesses", "2500");

    assertThat(run.dryRunStops()).isNotEmpty();
    assertThat(usedProbes()).isTrue();
    assertThat(run.wholeSections("writesFile"))
        .flatMap(run::accesses)
        .contains("OPAQUE FileOutputStream");
  }

  private boolean usedProbes() throws Exception {
    return Files.readString(folder.resolve("redefined.log")).contains("AccessProbes");
  }

  private static long value(Recorded run, Recorded.Section section, EventType type, String field) {
    Event access =
        section.inside().stream()
            .filter(event -> event.type == type && run.name(event).endsWith('.' + field))
            .findFirst()
            .orElseThrow();
    return access.value;
  }
}
