package dev.perfplay.pthread;

import dev.perfplay.pthread.internal.convert.CallSites;
import dev.perfplay.pthread.internal.spool.Spool;
import dev.perfplay.trace.CoreTicks;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.TraceInfo;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A recording of a command and of all that it starts. Prepare it, start the command with {@link
 * #addTo its environment}, wait for its end, and take the {@link #processes}.
 */
public final class NativeRecording implements AutoCloseable {
  private static final long SMALLEST_SPOOL = 64 << 10;

  private final Path folder;
  private final NativeOptions options;
  private final String dropped;
  private final CoreTicks began = CoreTicks.now();

  private NativeRecording(NativeOptions options, String dropped) throws IOException {
    this.options = options;
    this.dropped = dropped;
    this.folder = Library.unpack();
  }

  /** Whether this build can record native programs on this machine. */
  public static boolean isAvailable() {
    return Library.whyMissing().isEmpty();
  }

  /** Why a program, named as on a command line, cannot be recorded; empty if nothing is known. */
  public static Optional<String> obstacle(String program) {
    return Library.whyMissing().or(() -> Obstacles.of(program));
  }

  /** Makes a private temporary folder with the preload library, for the processes to write into. */
  public static NativeRecording prepare(NativeOptions options) throws IOException {
    return new NativeRecording(options, "");
  }

  /**
   * Records nothing, and leaves out the locks that are taken at some sites of an earlier trace.
   * With no sites it gives a baseline, which pays for the same wrappers.
   */
  public static NativeRecording withoutLocks(TraceInfo earlier, Collection<Site> sites)
      throws IOException {
    return new NativeRecording(NativeOptions.DEFAULT, CallSites.of(earlier, sites) + "\n");
  }

  /** Adds what a child process needs. A JVM, or a process with one thread, is left alone. */
  public void addTo(Map<String, String> environment) {
    // First in the list, so that it sees the calls of an allocator that is preloaded too.
    String library = folder.resolve(Library.FILE).toString();
    if (library.contains(" ")) { // LD_PRELOAD splits at spaces, and the search path does not.
      environment.merge("LD_LIBRARY_PATH", folder.toString(), NativeRecording::append);
      library = Library.FILE;
    }
    environment.merge("LD_PRELOAD", library, (theirs, ours) -> append(ours, theirs));
    environment.put("PERFPLAY_SPOOL", folder.toString());
    long capacity = Math.min(Math.max(options.maxBytes(), SMALLEST_SPOOL), Spool.MAX_BYTES);
    environment.put("PERFPLAY_MAX_BYTES", Long.toString(capacity));
    set(environment, "PERFPLAY_COMPLETE", options.complete() ? "1" : "");
    set(environment, "PERFPLAY_SOLO", options.solo() ? "1" : "");
    set(environment, "PERFPLAY_DROP", dropped);
  }

  /** The processes that started a thread, the one with the most sections first. */
  public List<NativeProcess> processes() throws IOException {
    Map<String, String> coreUse = CoreTicks.now().propertiesSince(began);
    return spools().stream()
        .map(spool -> new NativeProcess(spool, options, coreUse))
        .sorted(Comparator.comparingLong(NativeProcess::sections).reversed())
        .toList();
  }

  /** Whether a process came to one of the sites given to {@link #withoutLocks}. */
  public boolean droppedAny() throws IOException {
    return spools().stream().anyMatch(Spool::droppedLocks);
  }

  /** Deletes the temporary folder. */
  @Override
  public void close() throws IOException {
    Library.delete(folder);
  }

  private List<Spool> spools() throws IOException {
    List<Spool> spools = new ArrayList<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.spool")) {
      for (Path file : files) {
        Spool.open(file).ifPresent(spools::add);
      }
    }
    return spools;
  }

  private static String append(String first, String second) {
    return first.isEmpty() || second.isEmpty() ? first + second : first + ":" + second;
  }

  private static void set(Map<String, String> environment, String name, String value) {
    environment.compute(name, (key, old) -> value.isEmpty() ? null : value);
  }
}
