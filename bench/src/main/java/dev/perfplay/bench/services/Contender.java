package dev.perfplay.bench.services;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * One of several JVMs that take turns under load, so that they share the machine's drift. Between
 * its turns it is stopped, and neither its JIT nor its recorder gets time for free.
 */
final class Contender implements Closeable {
  static final Duration TURN = Duration.ofSeconds(1);

  final Server server;

  private final StoppedClock clock;
  private final Load load;
  private final List<Sample> turns = new ArrayList<>();

  Contender(Service service, String path, List<String> options, Path log)
      throws IOException, InterruptedException {
    clock = new StoppedClock(Path.of(log + ".clock"));
    server = Server.start(service, options, clock.environment(), log);
    load = new Load(server, path);
    clock.stop(server.process());
  }

  /** Gives each so many turns, and another one goes first in each round. */
  static void alternate(List<Contender> contenders, int turns)
      throws IOException, InterruptedException {
    for (int round = 0; round < turns; round++) {
      for (int i = 0; i < contenders.size(); i++) {
        Contender next = contenders.get((round + i) % contenders.size());
        next.turns.add(next.during(load -> load.run(TURN)));
      }
    }
  }

  /** Something to do while the JVM runs. */
  interface Action {
    Sample apply(Load load) throws IOException, InterruptedException;
  }

  Sample during(Action action) throws IOException, InterruptedException {
    clock.resume(server.process());
    Sample sample = action.apply(load);
    clock.stop(server.process());
    return sample;
  }

  /** The sum of its latest turns. */
  Sample last(int count) {
    return Sample.sum(turns.subList(turns.size() - count, turns.size()));
  }

  /** The requests a second of each turn, for a look at where time was lost. */
  List<Long> rates() {
    return turns.stream().map(turn -> Math.round(turn.rate())).toList();
  }

  void shutDown() throws IOException, InterruptedException {
    clock.resume(server.process());
    server.shutDown();
  }

  @Override
  public void close() throws IOException {
    server.close();
    load.close();
  }
}
