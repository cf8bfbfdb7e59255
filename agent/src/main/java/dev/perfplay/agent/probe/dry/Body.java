package dev.perfplay.agent.probe.dry;

import java.util.List;

/** A method's code, decoded. */
public final class Body {
  /**
   * Takes what is thrown from {@code from} up to {@code to}.
   *
   * @param type the class's name, or empty for any
   */
  public record Handler(int from, int to, int target, String type) {}

  public final ClassImage owner;
  public final Instruction[] instructions;
  final List<Handler> handlers;

  /** A frame's stack comes first, so that popping what it never had runs off its array. */
  final int firstLocal;

  final int slots;

  public Body(
      ClassImage owner, Instruction[] instructions, List<Handler> handlers, int stack, int locals) {
    this.owner = owner;
    this.instructions = instructions;
    this.handlers = handlers;
    this.firstLocal = stack;
    this.slots = stack + locals;
  }
}
