package dev.perfplay.bench.programs;

import dev.perfplay.marks.Marks;
import java.util.List;
import java.util.Locale;

/** The programs. Each has a lock, the work between its sections, and a shape. */
public enum Program {
  REMOVE_30NS("remove", Locks::needless, 30, 60),
  REMOVE_300NS("remove", Locks::needless, 300, 600),
  REMOVE_100US("remove", Locks::needless, 100_000, 50_000),
  SHARE_100NS("share", Locks::lookUp, 100, 300),
  SHARE_3US("share", Locks::reader, 3_000, 3_000),
  SHARE_1MS("share", Locks::reader, 1_000_000, 500_000),
  SHARE_WRITERS_3US("share", MixedLocks::copiedTable, 3_000, 500),
  SHARE_WRITERS_100US("share", MixedLocks::guardedTable, 100_000, 20_000),
  SPLIT_FIELDS_2US("split", MixedLocks::twoValues, 2_000, 500),
  SPLIT_1US("split", Locks::twoAccounts, 1_000, 1_000),
  ATOMIC_30NS("atomic", Locks::counter, 30, 200),
  PRIVATIZE_10US("privatize", Locks::scratch, 10_000, 20_000),
  REPLACE_300NS("replace privatize", Locks::dateFormat, 300, 500),
  REPLACE_DEQUE_30NS("replace", CollectionLocks::spares, 30, 200),
  REPLACE_MAP_30NS("replace split", CollectionLocks::tally, 30, 200),
  REPLACE_TREE_100NS("replace split", CollectionLocks::sortedTally, 100, 200),
  NARROW_1US("narrow", Locks::journal, 1_000, 1_000),
  NARROW_30US("narrow", Locks::journal, 30_000, 15_000),
  NEEDED_3US("none", Locks::chain, 3_000, 1_000),
  CHECK_THEN_WRITE("none", MixedLocks::checkThenWrite, 3_000, 500),
  SATURATED_100US("share", Locks::lookUp, 100_000, 500),
  FAIR_LOCK_10US("remove", Locks::fair, 10_000, 500),
  REFRESHER("share", MixedLocks::refreshedTable, 5_000, 1_500, Shapes::refresher),
  RARELY_MET("share", Locks::lookUp, 300, 30_000),
  SERIAL_PHASES(Shapes::serialPhases),
  SLEEPER(Shapes::sleeper),
  TICKER(Shapes::ticker),
  UNRELATED_THREAD(Shapes::unrelatedThread),
  NEXT_LOCK("share", Locks::twoLocks, 5_000, 500),
  BARRIER(Shapes::barrier),
  PRODUCER(Shapes::producer),
  EXECUTOR(Shapes::executor),
  EIGHT_THREADS(Shapes.threads(8)),
  EIGHT_THREADS_500NS("share", Locks::lookUp, 500, 1_000, Shapes.threads(8)),
  THREAD_PER_TASK(TaskThreads.platform(1000)),
  VIRTUAL_THREADS(TaskThreads.virtual(Integer.MAX_VALUE)),
  VIRTUAL_TASKS(TaskThreads.virtual(50)),
  IDLE_SOCKETS(new Shapes.IdleSockets()),
  SLEEP_IN_LOCK("remove narrow", Locks::slowDevice, 1_000_000, 200_000, Shapes.threads(4));

  // The marks round the part whose fix is timed, which leaves out the JVM's start-up.
  public static final String RUN_BEGINS = "run begins";
  public static final String RUN_ENDS = "run ends";

  private final String remedies;
  private final long inside;
  private final long outside;

  @SuppressWarnings("ImmutableEnumChecker") // Functions, of which one keeps its connections open.
  private final Locks.Maker lock;

  @SuppressWarnings("ImmutableEnumChecker")
  private final Shape shape;

  Program(Shape shape) {
    this("share", Locks::lookUp, 5_000, 1_500, shape);
  }

  Program(String remedies, Locks.Maker lock, long inside, long outside) {
    this(remedies, lock, inside, outside, Shapes.TWO_THREADS);
  }

  Program(String remedies, Locks.Maker lock, long inside, long outside, Shape shape) {
    this.remedies = remedies;
    this.lock = lock;
    this.inside = inside;
    this.outside = outside;
    this.shape = shape;
  }

  /** A program that is set up, and can run again and again. */
  public interface Instance {
    /** Does about {@code millis} of work, summed over the threads. */
    void run(long millis) throws Exception;
  }

  public static Program named(String name) {
    return valueOf(name.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The remedies that describe its fix. */
  public List<String> remedies() {
    return List.of(remedies.split(" ", -1));
  }

  public boolean hasVirtualThreads() {
    return shape instanceof TaskThreads tasks && tasks.virtual();
  }

  /** About how long a section holds its lock. */
  public long sectionNanos() {
    return inside;
  }

  public Instance instance(boolean fixed) {
    Step section = lock.make(inside, fixed);
    long between = outside;
    Step step = (worker, state) -> Work.about(section.run(worker, state), between);
    return millis -> {
      long nanos = millis * 1_000_000;
      shape.run(step, (int) (nanos / (inside + outside)), nanos);
    };
  }

  /** Takes {@code NAME MILLIS [fixed]}, and prints how long the run took. */
  public static void main(String[] args) throws Exception {
    Instance instance = named(args[0]).instance(args.length > 2);
    Marks.mark(RUN_BEGINS);
    long start = System.nanoTime();
    instance.run(Long.parseLong(args[1]));
    long nanos = System.nanoTime() - start;
    Marks.mark(RUN_ENDS);
    System.out.println("elapsed_ms=" + nanos / 1_000_000);
  }
}
