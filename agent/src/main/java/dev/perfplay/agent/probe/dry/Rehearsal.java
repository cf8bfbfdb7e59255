package dev.perfplay.agent.probe.dry;

import dev.perfplay.agent.probe.Held;
import dev.perfplay.agent.probe.ThreadLog;
import dev.perfplay.agent.probe.ThreadLogs;
import dev.perfplay.agent.probe.access.TracedSections;
import java.util.Hashtable;
import java.util.List;
import java.util.Map;

/**
 * Dry runs on a table of the recorder's own, before the recording. The first few hundred are slow,
 * and would otherwise be so under one of the program's locks.
 */
public final class Rehearsal {
  private static final int ROUNDS = 300;
  private static final int ROUNDS_FOR_EACH_TEXT = 20;

  @SuppressWarnings("JdkObsolete") // Its methods are sections.
  private final Map<Object, Object> table = new Hashtable<>(Map.of("one", 1, 2, List.of('2')));

  private final Library library;
  private int round;

  public Rehearsal(Library library) {
    this.library = library;
  }

  /** Goes on until it is done, or has asked for a class. */
  public void goOn() {
    ThreadLog log = ThreadLogs.detached();
    try {
      for (; round < ROUNDS; round++) {
        run(log, "put", "(Ljava/lang/Object;Ljava/lang/Object;)Ljava/lang/Object;");
        if (round % ROUNDS_FOR_EACH_TEXT == 0) {
          run(log, "toString", "()Ljava/lang/String;");
        }
      }
    } catch (Stop stop) {
      // Its caller can tell from the library whether a class is wanted.
    } finally {
      log.buffer.discard();
    }
  }

  private void run(ThreadLog log, String method, String descriptor) {
    Linker linker = new Linker(library);
    Frame frame = new Frame(linker.image(Hashtable.class).body(method, descriptor), null);
    LiveFrame.take().copyLocals(frame.numbers, frame.references, frame.body.firstLocal, List.of());
    frame.references[frame.body.firstLocal] = table;
    frame.references[frame.body.firstLocal + 1] = "key";
    frame.references[frame.body.firstLocal + 2] = this;
    Held held = new Held();
    new Interpreter(TracedSections.beginDry(log, held), held, linker, 0).run(frame, true);
    TracedSections.end(log, held);
  }
}
