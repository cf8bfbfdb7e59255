package dev.perfplay.report.export;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.trace.Traces;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

class StdExportTest {
  @Test
  void writesNumbersAndNoNames() throws IOException {
    assertThat(
            export(
                """
        0 a start
        1 a fork b|(;)
        2 b|(;) start
        3 b|(;) acquire L|) C#m@C.java:1
        4 b|(;) read x 1
        5 b|(;) update y add 1
        6 b|(;) release L|)
        7 b|(;) end
        8 a join b|(;)
        """))
        .containsExactly(
            "T1|fork(T2)|0",
            "T2|acq(L0)|1",
            "T2|r(V0)|0",
            "T2|w(V1)|0",
            "T2|rel(L0)|1",
            "T1|join(T2)|0");
  }

  @Test
  void readersOverlapAndAWriterExcludesThemAll() throws IOException {
    assertThat(
            export(
                """
        0 a start
        0 b start
        1 a acquire-shared L C#m@C.java:1
        2 b acquire-shared L C#m@C.java:1
        3 a release L
        4 b release L
        5 a acquire L C#m@C.java:1
        6 a release L
        """))
        .map(line -> line.substring(0, line.lastIndexOf('|')))
        .containsExactly(
            "T1|acq(L0)",
            "T1|rel(L0)",
            "T1|acq(L1)",
            "T2|acq(L0)",
            "T2|rel(L0)",
            "T2|acq(L2)",
            "T1|rel(L1)",
            "T2|rel(L2)",
            "T1|acq(L0)",
            "T1|acq(L1)",
            "T1|acq(L2)",
            "T1|rel(L1)",
            "T1|rel(L2)",
            "T1|rel(L0)");
  }

  @Test
  void aSignalIsAWriteThatTheAwaitReadsUnderALock() throws IOException {
    assertThat(export("0 a start\n0 b start\n1 a signal go\n2 b await go\n"))
        .containsExactly(
            "T1|acq(L0)|0",
            "T1|w(V0)|0",
            "T1|rel(L0)|0",
            "T2|acq(L0)|0",
            "T2|r(V0)|0",
            "T2|rel(L0)|0");
  }

  private static List<String> export(String events) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ExportFormat.writeStd(Traces.parse("perfplay-trace 1\n" + events), out);
    return out.toString(StandardCharsets.US_ASCII).lines().toList();
  }
}
