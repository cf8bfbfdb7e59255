package dev.perfplay.agent.probe.dry;

import org.jspecify.annotations.Nullable;

/**
 * One interpreted call. Each slot has a number and a reference, so that no mistake can make one of
 * the other. A long or a double takes two slots and lies in the second, as it does in HotSpot.
 */
final class Frame {
  /** In place of a local that the JVM could not tell. */
  static final Object HIDDEN = new Object();

  final Body body;
  final @Nullable Frame caller;
  final int depth;
  final long[] numbers;
  final @Nullable Object[] references;

  /** The first free slot of the stack. */
  int top;

  /** The position of the next instruction. */
  int next;

  /** The operand of the update that the next store completes. */
  long operand;

  /** The modelled call that it is part of, or null if its accesses are recorded. */
  @Nullable Veil veil;

  /** It is veiled, but what it calls on its arguments is not. */
  boolean callsBack;

  /** Reflection made the call, and would wrap an exception. */
  boolean reflective;

  Frame(Body body, @Nullable Frame caller) {
    this.body = body;
    this.caller = caller;
    this.depth = caller == null ? 0 : caller.depth + 1;
    this.numbers = new long[body.slots];
    this.references = new Object[body.slots];
  }

  /** The instruction that is running. */
  Instruction current() {
    return body.instructions[next - 1];
  }

  void pushInt(int value) {
    numbers[top++] = value;
  }

  void pushBoolean(boolean value) {
    pushInt(value ? 1 : 0);
  }

  void pushLong(long value) {
    numbers[top + 1] = value;
    top += 2;
  }

  void pushFloat(float value) {
    pushInt(Float.floatToRawIntBits(value));
  }

  void pushDouble(double value) {
    pushLong(Double.doubleToRawLongBits(value));
  }

  void pushReference(@Nullable Object value) {
    references[top++] = value;
  }

  /** Pushes a value of the type that a descriptor's first character gives. */
  void push(char type, long number, @Nullable Object reference) {
    switch (type) {
      case 'V' -> {}
      case 'J', 'D' -> pushLong(number);
      case 'L', '[' -> pushReference(reference);
      case 'C' -> pushInt((char) number);
      default -> pushInt((int) number);
    }
  }

  int popInt() {
    return (int) numbers[--top];
  }

  long popLong() {
    top -= 2;
    if (top < 0) {
      throw Stop.atFault();
    }
    return numbers[top + 1];
  }

  float popFloat() {
    return Float.intBitsToFloat(popInt());
  }

  double popDouble() {
    return Double.longBitsToDouble(popLong());
  }

  @Nullable Object popReference() {
    return references[--top];
  }

  Object popObject() {
    return objectAt(--top);
  }

  /** The reference in a slot, where null would be an exception. */
  Object objectAt(int slot) {
    Object object = references[slot];
    if (object == null) {
      throw Stop.atFault();
    }
    return object;
  }

  /** Pops slots, and gives the first. They can be read until the next push. */
  int drop(int slots) {
    top -= slots;
    if (top < 0) {
      throw Stop.atFault();
    }
    return top;
  }

  void copy(int from, Frame to, int at, int count) {
    for (int i = 0; i < count; i++) {
      to.numbers[at + i] = numbers[from + i];
      to.references[at + i] = references[from + i];
    }
  }

  static int slotsOf(char type) {
    return type == 'J' || type == 'D' ? 2 : 1;
  }
}
