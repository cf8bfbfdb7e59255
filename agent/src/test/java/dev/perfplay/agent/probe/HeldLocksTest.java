package dev.perfplay.agent.probe;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class HeldLocksTest {
  private final HeldLocks locks = new HeldLocks();

  @Test
  void aReentryIsFoundUnderAnyNumberOfOtherMonitors() {
    Object outer = new Object();
    assertThat(locks.push(outer, Held.MONITOR, 1).reentry).isFalse();
    synchronized (outer) {
      for (int depth = 0; depth < 1000; depth++) {
        assertThat(locks.push(new Object(), Held.MONITOR, 2).reentry).isFalse();
      }
      assertThat(locks.push(outer, Held.MONITOR, 3).reentry).isTrue();
    }
    assertThat(locks.get(locks.size() - 1).outerSite).isEqualTo(1);
  }

  @Test
  void agreesWithAListWhateverTheOrderOfReleases() {
    Random random = new Random(1);
    List<Object> pool = Stream.generate(Object::new).limit(300).toList();
    List<Held> expected = new ArrayList<>();
    for (int step = 0; step < 20_000; step++) {
      Object lock = pool.get(random.nextInt(pool.size()));
      List<Held> ofLock = expected.stream().filter(held -> held.lock == lock).toList();
      Held newest = ofLock.isEmpty() ? null : ofLock.get(ofLock.size() - 1);
      assertThat(locks.newest(lock, false)).isSameAs(newest);
      assertThat(locks.newestOfKind(lock, Held.EXCLUSIVE)).isSameAs(newest);
      assertThat(locks.oldest(lock, false)).isSameAs(ofLock.isEmpty() ? null : ofLock.get(0));

      // The number held swells and shrinks, so that the ring grows after it has turned.
      if (expected.size() <= random.nextInt(1 + step % 5000 / 10)) {
        expected.add(locks.push(lock, Held.EXCLUSIVE, 5));
      } else {
        locks.remove(expected.remove(random.nextInt(expected.size())));
      }
      assertThat(IntStream.range(0, locks.size()).mapToObj(locks::get).toList().equals(expected))
          .isTrue();
      assertThat(locks.explicitLocks()).isEqualTo(expected.size());
    }
  }
}
