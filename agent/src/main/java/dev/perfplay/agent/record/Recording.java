package dev.perfplay.agent.record;

import dev.perfplay.agent.instrument.Catalog;
import dev.perfplay.agent.instrument.Instrumenter;
import dev.perfplay.agent.probe.RestRehearsal;
import dev.perfplay.agent.probe.RuntimeProbes;
import dev.perfplay.agent.probe.Sites;
import dev.perfplay.agent.probe.Solo;
import dev.perfplay.agent.probe.SpinPractice;
import dev.perfplay.agent.probe.Switches;
import dev.perfplay.agent.probe.ThreadLogs;
import dev.perfplay.agent.probe.access.TracedSections;
import dev.perfplay.agent.probe.dry.Library;
import dev.perfplay.trace.CoreTicks;
import dev.perfplay.trace.WindowKind;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.instrument.Instrumentation;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** One recording, from putting the probes in to finishing the trace. A JVM has one at a time. */
public final class Recording {
  private static final Catalog CATALOG = new Catalog();
  private static final long COMPLETE_TICK_NANOS = 2_000_000;
  private static final long LONGEST_EXIT_MILLIS = 10_000;

  private static volatile boolean running;

  /** The agent was given on the command line, so its probes are there for good. */
  private static boolean resident;

  private final Options options;
  private final boolean attached;
  private final Session session;
  private final Thread recorder;
  private final Thread exitHook;
  private boolean quiet;

  private Recording(Options options, Instrumentation jvm, boolean attached) throws IOException {
    this.options = options;
    this.attached = attached;
    long pid = ProcessHandle.current().pid();
    Output output = new Output(TraceFile.open(options.out(pid), pid), options.maxBytes);
    RunFacts.write(output.writer, options, pid, attached);
    Meters meters = new Meters();
    QuickCompilation.request(jvm, options.complete());
    Instrumenter instrumenter =
        new Instrumenter(jvm, CATALOG, options.scope(), options.complete(), attached);
    session =
        new Session(
            CATALOG,
            instrumenter,
            output,
            new Ending(options),
            meters,
            options.complete(),
            !attached && startsAtOnce());
    // Outside the program's group, where it would count as one of the program's threads.
    ThreadGroup system = Thread.currentThread().getThreadGroup();
    while (system.getParent() != null) {
      system = system.getParent();
    }
    recorder = new Thread(system, this::run, "perfplay-recorder", 0, false);
    recorder.setDaemon(true);
    exitHook = new Thread(system, this::onExit, "perfplay-exit", 0, false);
  }

  /** Throws {@link IllegalStateException} with a message fit for the user. */
  public static synchronized void start(
      Options options, Instrumentation jvm, boolean attached, File jar) throws IOException {
    if (running || resident) {
      throw new IllegalStateException(
          running
              ? "this JVM is being recorded already"
              : "this JVM was started with the agent, and has had its recording");
    }
    if (options.has("children")) {
      RuntimeProbes.childOptions = "\"-javaagent:" + jar + '=' + options.forChildren() + '"';
    }
    new Recording(options, jvm, attached).launch();
    resident = !attached;
  }

  private void launch() {
    ThreadLogs.clear();
    ThreadLogs.ignore(recorder);
    ThreadLogs.ignore(exitHook);
    Switches.fault = null;
    Switches.startReached = !options.has("start-at");
    Switches.cpuClock = session.meters::cpu;
    Runtime.getRuntime().addShutdownHook(exitHook);
    running = true;
    if (attached) {
      // The attach listener's thread is none of the program's.
      ThreadLogs.ignore(Thread.currentThread());
    }
    // A busy JIT may not have profiled the first rehearsal, but by the second it has caught up.
    RestRehearsal.run();
    session.instrumenter.install();
    RestRehearsal.run();
    if (startsAtOnce()) {
      begin();
      // The thread that is about to run main is there from the start.
      ThreadLogs.active();
    }
    recorder.start();
  }

  private boolean startsAtOnce() {
    return options.delayNanos == 0 && !options.has("start-at");
  }

  private void begin() {
    CATALOG.resetSites(options.complete() ? Sites.SHARED : Sites.SAMPLED, Sharing.QUOTA);
    Switches.allAccesses = options.has("all-accesses");
    session.windows.first(options.complete() ? WindowKind.COMPLETE : WindowKind.TIMING);
  }

  private void run() {
    Throwable failure = null;
    try (var writer = session.output.writer) {
      awaitStart();
      CoreTicks began = CoreTicks.now();
      record();
      RunFacts.writeCoreUse(writer, began);
      failure = session.ending.fault();
      finish(failure);
    } catch (IOException | RuntimeException | Error e) {
      failure = e instanceof UncheckedIOException ? e.getCause() : e;
    }
    quieten();
    if (failure != null) {
      System.err.println(
          "perfplay: recording stopped, and the program goes on: " + describe(failure));
    }
  }

  private void awaitStart() {
    if (!startsAtOnce()) {
      while (!Switches.startReached && session.goesOn()) {
        session.sleep(COMPLETE_TICK_NANOS);
      }
      session.sleep(options.delayNanos);
      begin();
    }
  }

  private void record() throws IOException {
    if (!options.complete()) {
      new Schedule(session, options.solo(attached), options.has("eager")).run();
      return;
    }
    Watcher probes = new ProbeWatcher(session);
    while (session.goesOn()) {
      session.sleep(COMPLETE_TICK_NANOS);
      session.tick();
      // A class that loaded during a transformation has no probes until it is asked for.
      probes.catchUp();
    }
    NeverRan.write(session, probes, session.sharing.shared);
  }

  private void finish(@Nullable Throwable failure) throws IOException {
    long now = System.nanoTime();
    Switches.window = Switches.OFF;
    session.tick();
    session.deadlocks.look(now, true);
    session.windows.close(now);
    session.roster.closeWaits(now);
    for (String warning : session.instrumenter.warnings()) {
      session.output.writer.warning(warning);
    }
    if (!Switches.startReached) {
      session.output.writer.warning(
          "The program never reached " + options.text("start-at") + ", so nothing was recorded.");
    }
    if (session.output.full) {
      session.output.writer.warning("The recording stopped at its size limit.");
    }
    // The attaching command takes a finished trace to mean that the probes are out.
    quieten();
    String signal = session.ending.signal;
    if (failure == null && signal.isEmpty()) {
      session.output.writer.finish();
      return;
    }
    session.output.writer.warning(
        failure != null
            ? "The recorder failed: " + describe(failure)
            : "The run was cut short by " + signal + ". The trace holds all of it until then.");
    session.output.writer.advance(now - session.output.origin);
  }

  /** Turns the probes off, and takes out those that can go. */
  private void quieten() {
    if (quiet) {
      return;
    }
    quiet = true;
    Switches.window = Switches.OFF;
    Switches.allAccesses = false;
    Switches.endRest();
    Solo.end();
    SpinPractice.end();
    Library.current = null;
    CATALOG.resetSites(Sites.MUTED, 0);
    Arrays.fill(Sites.APPROACHED, false);
    TracedSections.accessWindow = TracedSections.accessWindow + 1;
    if (!session.ending.exiting) {
      try {
        Runtime.getRuntime().removeShutdownHook(exitHook);
        session.instrumenter.uninstall();
        ThreadLogs.clear();
      } catch (IllegalStateException shuttingDown) {
        // The probes go with the JVM.
      }
    }
    running = false;
  }

  private void onExit() {
    session.ending.beginExit();
    LockSupport.unpark(recorder);
    try {
      recorder.join(LONGEST_EXIT_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static String describe(Throwable failure) {
    if (failure instanceof IOException) {
      return "cannot write the trace: " + failure.getMessage();
    }
    StackTraceElement[] stack = failure.getStackTrace();
    return failure + (stack.length > 0 ? " at " + stack[0] : "");
  }
}
