package dev.perfplay.analysis.predict;

import static dev.perfplay.analysis.predict.Script.MAIN;
import static dev.perfplay.analysis.predict.Script.MS;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.WaitReason;
import dev.perfplay.trace.WindowKind;
import java.util.List;

/** Recordings in windows of two workers, which take 1000 ns a section alone and 1500 together. */
abstract class WindowedRun {
  static final List<Fix> REMOVAL = List.of(Fix.removal(0));

  final Script script = new Script(2).with(TraceInfo.PROBE_NANOS, 100);
  long time;

  WindowedRun() {
    script.fork(0, 2, 3);
  }

  void counting(WindowKind kind, int flags, long length, long nanosPerSection) {
    script.window(time, kind).flags = flags;
    time += length;
    script.counted(time, 2, length / nanosPerSection, length);
    script.counted(time, 3, length / nanosPerSection, length);
  }

  /** The probes add 100 ns to each cycle. */
  void timing(long hold) {
    timing(hold, 1100 - hold);
  }

  void timing(long hold, long outside) {
    script.window(time, WindowKind.TIMING);
    long start = time;
    time = script.contend(time, 200, hold, outside, 2, 3);
    script.counted(time, 2, 200, time - start);
    script.counted(time, 3, 200, time - start);
  }

  void solo() {
    solo(1000);
  }

  void solo(long nanosPerSection) {
    script.window(time, WindowKind.SOLO);
    Event solo = script.add(EventType.SOLO, time + 3 * MS, 2);
    solo.count = 3 * MS / nanosPerSection;
    solo.value = 3 * MS;
    script.idle(3, time, time + 3 * MS, WaitReason.RECORDER);
    time += 3 * MS;
    script.counted(time, 2, solo.count, 3 * MS);
  }

  void epochs(int count, boolean withSolo) {
    for (int epoch = 0; epoch < count; epoch++) {
      counting(WindowKind.COUNT, 0, 60 * MS, 1500);
      timing(850);
      if (withSolo) {
        solo();
      }
    }
  }

  Script end() {
    script.join(0, time, 2);
    script.join(time, time, 3);
    script.add(EventType.END, time, MAIN);
    return script;
  }
}
