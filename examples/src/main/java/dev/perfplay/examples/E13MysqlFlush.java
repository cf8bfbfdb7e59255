package dev.perfplay.examples;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/**
 * MySQL 5.6's file flush. One path counts the unflushed table spaces, and another looks a space up
 * and would take it off that list. With buffering switched off it never does, so both only read.
 *
 * <p>The fix takes the lock exclusively only when buffering is on.
 */
public final class E13MysqlFlush {
  private record Space(int id, boolean buffered) {}

  private final ReadWriteLock fileSystem = new ReentrantReadWriteLock();
  private final List<Space> spaces = List.of(new Space(1, false), new Space(2, false));
  private final List<Space> unflushed = new ArrayList<>(spaces);

  private E13MysqlFlush() {}

  private long countUnflushed(Lock mutex) {
    mutex.lock(); // expect: read-read share
    try {
      return Work.micros(30, unflushed.size());
    } finally {
      mutex.unlock();
    }
  }

  private long flush(Lock mutex, int index) {
    mutex.lock(); // expect: read-read share
    try {
      Space space = spaces.get(index % spaces.size());
      if (space.buffered()) {
        unflushed.remove(space);
      }
      return Work.micros(30, space.id());
    } finally {
      mutex.unlock();
    }
  }

  public static void main(String[] args) throws InterruptedException {
    Run run = Run.of(args);
    var files = new E13MysqlFlush();
    boolean readOnly = run.fixed() && files.spaces.stream().noneMatch(Space::buffered);
    Lock mutex = readOnly ? files.fileSystem.readLock() : files.fileSystem.writeLock();
    Run.Operation step =
        (thread, i) ->
            Work.micros(8, thread % 2 == 0 ? files.flush(mutex, i) : files.countUnflushed(mutex));
    Run.printChecksum(run.repeat(18_000, step));
  }
}
