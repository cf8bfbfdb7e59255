package dev.perfplay.bench.services;

import dev.perfplay.bench.StoppedClock;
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
  /** The machine's pace changes from second to second, so a turn must be shorter than that. */
  private static final int TURNS_A_SECOND = 5;

  private static final Duration TURN = Duration.ofSeconds(1).dividedBy(TURNS_A_SECOND);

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

  /** Gives each so many seconds in turns, and another one goes first in each round. */
  static void alternate(List<Contender> contenders, int seconds)
      throws IOException, InterruptedException {
    for (int round = 0; round < seconds * TURNS_A_SECOND; round++) {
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

  /** The sum of its latest seconds. */
  Sample last(int seconds) {
    return Sample.sum(turns.subList(turns.size() - seconds * TURNS_A_SECOND, turns.size()));
  }

  /** The requests of each second, for a look at where time was lost. */
  List<Long> rates() {
    List<Long> rates = new ArrayList<>();
    for (int at = 0; at < turns.size(); at += TURNS_A_SECOND) {
      rates.add(Math.round(Sample.sum(turns.subList(at, at + TURNS_A_SECOND)).rate()));
    }
    return rates;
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
