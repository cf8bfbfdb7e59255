package dev.perfplay.examples;

/**
 * The paper's case 3. One thread sets a slot's {@code suspended}, while the others read only its
 * {@code inUse} and {@code type}: the same object, and different fields.
 *
 * <p>The fix guards {@code suspended} with a lock of its own.
 */
public final class E18SlotFields {
  private final Object mutex = new Object();
  private final Object suspendLock;
  private boolean suspended;
  private boolean inUse;
  private int type;

  private E18SlotFields(boolean fixed) {
    suspendLock = fixed ? new Object() : mutex;
  }

  private void reserve(int newType) {
    inUse = true;
    type = newType;
  }

  private long toggle() {
    synchronized (suspendLock) { // expect: disjoint-write split
      long state = Work.micros(20, suspended ? 1 : 0);
      suspended = !suspended;
      return state;
    }
  }

  private long inspect() {
    synchronized (mutex) { // expect: disjoint-write split
      return Work.micros(20, inUse ? type : 0);
    }
  }

  public static void main(String[] args) throws InterruptedException {
    Run run = Run.of(args);
    var slot = new E18SlotFields(run.fixed());
    slot.reserve(3);
    Run.printChecksum(
        run.repeat(
            30_000, (thread, i) -> Work.micros(5, thread == 0 ? slot.toggle() : slot.inspect())));
  }
}
