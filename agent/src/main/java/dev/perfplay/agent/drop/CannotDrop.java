package dev.perfplay.agent.drop;

/** A lock that cannot be taken out of its method. The message continues the class's name. */
final class CannotDrop extends Exception {
  private static final long serialVersionUID = 1;

  CannotDrop(String method, String reason) {
    super("#" + method + " " + reason);
  }
}
