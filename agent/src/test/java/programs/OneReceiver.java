package programs;

import java.util.function.IntUnaryOperator;

/**
 * Two threads contend in a class that gets its access probes late. Its section makes a call that
 * only a profile can bind, and its caller is in a class that never changes.
 */
public final class OneReceiver {
  private static final class Flat implements IntUnaryOperator {
    private int cents = 250;

    @Override
    public int applyAsInt(int items) {
      return items * cents;
    }
  }

  private static final class Tariff {
    private final IntUnaryOperator rate = new Flat();

    synchronized int price(int items) {
      BeyondDryRuns.ask();
      return rate.applyAsInt(items);
    }
  }

  private static final class Till {
    static int charge(Tariff tariff) {
      return tariff.price(3);
    }

    /** Kept in the interpreter, so that the callee gets a profile even once it is inlined above. */
    static int browse(Tariff tariff) {
      return tariff.price(1);
    }
  }

  private OneReceiver() {}

  public static void main(String[] arguments) throws InterruptedException {
    // With only one implementation loaded, the JIT would need no profile.
    System.out.println(IntUnaryOperator.identity().applyAsInt(0));
    Tariff tariff = new Tariff();
    // Makes the caller hot before there is any contention.
    for (int i = 0; i < 100_000; i++) {
      Till.charge(tariff);
    }
    long end = System.nanoTime() + 3_000_000_000L;
    Runnable contender =
        () -> {
          while (System.nanoTime() - end < 0) {
            Till.charge(tariff);
            Till.browse(tariff);
          }
        };
    Thread other = new Thread(contender);
    other.start();
    contender.run();
    other.join();
  }
}
