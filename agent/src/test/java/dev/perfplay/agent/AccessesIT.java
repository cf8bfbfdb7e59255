package dev.perfplay.agent;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The recorder never takes a write for a read, and does not invent writes either. */
class AccessesIT {
  private static final Map<String, List<String>> WRITES =
      Map.ofEntries(
          entry(
              "counts", List.of("UPDATE hits", "UPDATE numbers[]", "UPDATE value", "UPDATE base")),
          entry("countsAndUses", List.of("READ hits", "WRITE hits")),
          entry("writesAfterPublishing", List.of("WRITE published", "WRITE int[]")),
          entry("writesInherited", List.of("WRITE inherited")),
          entry("writesConcurrentMap", List.of("WRITE table[]")),
          entry("writesAtomic", List.of("READ value", "WRITE value")),
          entry("writesRandom", List.of("WRITE value")),
          entry("writesToArray", List.of("WRITE strings[]")),
          entry("writesFill", List.of("WRITE numbers[]")),
          entry("writesChars", List.of("WRITE letters[]")),
          entry("writesHeapBuffer", List.of("WRITE hb[]")),
          entry("writesDirectBuffer", List.of("OPAQUE native memory")),
          entry("writesBuilder", List.of("WRITE count")),
          entry("writesChecksum", List.of("WRITE crc")),
          entry("writesVarHandle", List.of("WRITE plain")),
          entry("writesField", List.of("WRITE plain")),
          entry("writesArrayByReflection", List.of("WRITE numbers[]")),
          entry("writesByInvoke", List.of("WRITE plain")),
          entry("writesInLambda", List.of("WRITE plain")),
          entry("writesByMethodReference", List.of("WRITE size")),
          entry("writesInToString", List.of("WRITE plain")),
          entry("writesInDefaultMethod", List.of("WRITE plain")),
          entry("writesFile", List.of("OPAQUE FileOutputStream")),
          entry("takes", List.of("WRITE plain")));

  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("dev.perfplay.agent.Jvm#all")
  void seesEveryWriteInACompleteRecording(Jvm jvm) throws Exception {
    Recorded run = jvm.run(folder, "complete", "programs.Accesses", "0");

    SoftAssertions.assertSoftly(
        softly -> {
          WRITES.forEach(
              (method, writes) ->
                  softly
                      .assertThat(last(run, method))
                      .as(method)
                      .containsAll(writes)
                      .noneMatch(access -> access.startsWith("UNKNOWN")));
          softly
              .assertThat(last(run, "writesByMethodHandle"))
              .anyMatch(access -> access.startsWith("UNKNOWN"));
          softly.assertThat(last(run, "empty")).isEmpty();
          softly.assertThat(last(run, "emptyExplicit")).isEmpty();
          softly
              .assertThat(last(run, "readsMap"))
              .contains("READ table")
              .allMatch(access -> access.startsWith("READ"));
          softly
              .assertThat(last(run, "readsWithScratch"))
              .contains("READ plain")
              .allMatch(access -> access.startsWith("READ"));
        });
    assertThat(
            run.sections("writesInherited").get(0).inside().stream()
                .filter(event -> event.type == EventType.WRITE)
                .map(event -> event.slot)
                .distinct())
        .as("one field under two names is one location")
        .hasSize(1);
    assertThat(run.info().warnings()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("dev.perfplay.agent.Jvm#all")
  void seesEveryWriteOrSaysUnknownInAnAccessWindow(Jvm jvm) throws Exception {
    Recorded run = jvm.run(folder, "", "programs.Accesses", "4000");

    int whole = 0;
    for (var expected : WRITES.entrySet()) {
      for (Recorded.Section section : run.sections(expected.getKey())) {
        Set<String> accesses =
            section.acquire().has(Event.TRACED) ? run.accesses(section) : Set.of("UNKNOWN");
        if (accesses.stream().noneMatch(access -> access.startsWith("UNKNOWN"))) {
          // An array loaded before the window is named by its type.
          assertThat(accesses).as(expected.getKey()).anyMatch(access -> !access.startsWith("READ"));
          whole++;
        }
      }
    }
    assertThat(whole).isPositive();
    assertThat(run.info().warnings()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("dev.perfplay.agent.Jvm#all")
  void dryRunsSeeWhatProbesSee(Jvm jvm) throws Exception {
    Recorded probed = jvm.run(folder, "complete", "programs.Accesses", "0");
    probed.info();
    Recorded dry = jvm.run(folder, "", "programs.Accesses", "2000", "dry");

    assertThat(dry.dryRunStops()).isEmpty();
    Set<String> methods = new TreeSet<>(WRITES.keySet());
    methods.removeAll(
        Set.of(
            "writesDirectBuffer",
            "writesChecksum",
            "writesArrayByReflection",
            "writesFile",
            "takes"));
    methods.addAll(Set.of("empty", "readsMap", "readsWithScratch"));
    SoftAssertions.assertSoftly(
        softly -> {
          for (String method : methods) {
            softly
                .assertThat(dry.wholeSections(method))
                .as(method)
                .isNotEmpty()
                .last()
                .extracting(section -> writes(dry.accesses(section)))
                .isEqualTo(writes(last(probed, method)));
          }
        });
    assertThat(dry.wholeSections("empty")).flatMap(dry::accesses).isEmpty();
    assertThat(dry.wholeSections("readsMap")).flatMap(dry::accesses).contains("READ table");
  }

  private static List<String> writes(Set<String> accesses) {
    return accesses.stream().filter(access -> !access.startsWith("READ")).toList();
  }

  @Test
  void aWriteUnderThousandsOfOtherLocksIsNotLost() throws Exception {
    Recorded run = Jvm.CURRENT.run(folder, "complete", "programs.HoldsMany");

    assertThat(last(run, "monitorAroundStripes")).contains("WRITE generation");
    assertThat(last(run, "explicitAroundMonitors")).contains("WRITE generation");
    assertThat(last(run, "explicitAroundStripes"))
        .contains("UNKNOWN its thread held more locks than the recorder keeps");
  }

  private static Set<String> last(Recorded run, String method) {
    List<Recorded.Section> sections = run.sections(method);
    assertThat(sections).as(method).hasSize(6);
    return run.accesses(sections.get(5));
  }
}
