package dev.perfplay.pthread;

import dev.perfplay.pthread.internal.convert.Conversion;
import dev.perfplay.pthread.internal.spool.RecordType;
import dev.perfplay.pthread.internal.spool.Records;
import dev.perfplay.pthread.internal.spool.Spool;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** One recorded process. It can be read until its {@link NativeRecording} is closed. */
public final class NativeProcess {
  private final Spool spool;
  private final NativeOptions options;
  private final Map<String, String> coreUse;
  private final long sections;

  NativeProcess(Spool spool, NativeOptions options, Map<String, String> coreUse) {
    this.spool = spool;
    this.options = options;
    this.coreUse = coreUse;
    long sum = 0;
    for (Records records : spool.threads()) {
      while (records.next()) {
        sum += records.type() == RecordType.COUNT ? records.word(2) : 0;
      }
    }
    sections = sum;
  }

  public long pid() {
    return spool.pid();
  }

  public String command() {
    return spool.command();
  }

  /** How many sections the process began. */
  public long sections() {
    return sections;
  }

  /** Writes the trace, which is incomplete if the process was killed or is still running. */
  public void writeTrace(Path out) throws IOException {
    try (OutputStream file = new BufferedOutputStream(Files.newOutputStream(out))) {
      Conversion.write(spool, file, options.maxBytes(), options.label(), coreUse);
    }
  }
}
