package dev.perfplay.bench.services;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;

/** What can be measured on its own. */
enum Part {
  SPRING,
  H2,
  DERBY,
  LUCENE,
  ATTACH,
  GAIN,
  STARVED,
  COLLECTIONS,
  POOL;

  /** Where its logs, traces, reports and rows are. */
  Path folder() throws IOException {
    return Folders.work(name().toLowerCase(Locale.ROOT));
  }

  void measure(int seconds, int rounds) throws IOException, InterruptedException {
    switch (this) {
      case SPRING -> Overhead.measure(this, Service.SPRING, seconds, rounds);
      case H2 -> Overhead.measure(this, Service.H2, seconds, rounds);
      case DERBY -> Overhead.measure(this, Service.DERBY, seconds, rounds);
      case LUCENE -> Overhead.measure(this, Service.LUCENE, seconds, rounds);
      case ATTACH -> PlantedFaults.readOnlyLock(this, seconds);
      case GAIN -> PlantedGain.measure(this, seconds);
      case STARVED -> PlantedFaults.smallPool(this, seconds);
      case COLLECTIONS -> SuiteComparison.measure(this, Suite.COLLECTIONS);
      case POOL -> SuiteComparison.measure(this, Suite.POOL);
    }
  }
}
