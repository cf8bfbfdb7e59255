package dev.perfplay.agent.probe.access;

import org.jspecify.annotations.Nullable;

/** The method that a call reaches for one class of receiver, and how its effects are learned. */
public final class Callee {
  final int model;
  public final Class<?> declaring;
  public final String name;
  public final String descriptor;

  /** Its work where it is modelled, as {@link CallCost#of} gives it. */
  final int steps;

  /** For {@link Model#UNKNOWN}, why. */
  String reason = "";

  /** The receiver's class for which this was found, and what was found for other classes. */
  @Nullable Class<?> receiverClass;

  @Nullable Callee next;
  int alternatives;

  Callee(int model, Class<?> declaring, String name, String descriptor) {
    this.model = model;
    this.declaring = declaring;
    this.name = name;
    this.descriptor = descriptor;
    this.steps = CallCost.of(model, declaring, name, descriptor);
  }

  static Callee unknown(Class<?> declaring, String name, String why) {
    Callee callee = new Callee(Model.UNKNOWN, declaring, name, "");
    callee.reason = "it called " + declaring.getName() + '#' + name + ", " + why;
    return callee;
  }
}
