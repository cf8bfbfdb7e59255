package dev.perfplay.replay;

/**
 * A script with the order that one schedule enforces.
 *
 * @param keepsConflictOrder whether every checked read must see its recorded value
 */
record Plan(Script script, Causes causes, Locking locking, boolean keepsConflictOrder) {
  static Plan of(Script script, Schedule schedule, Locking locking) throws ReplayException {
    boolean recordedOrder = schedule == Schedule.ELSC || schedule == Schedule.MEM;
    var edges = new Edges();
    edges.addAll(script.threadOrder);
    if (locking.isUlcpFree()) {
      addCausalEdges(script, edges);
    } else if (recordedOrder) {
      edges.addAll(script.lockOrder);
    }
    if (schedule == Schedule.MEM) {
      addAccessOrder(script, edges);
    } else if (schedule == Schedule.SYNC) {
      edges.addAll(new LogicalOrder(script, new Causes(script, edges), locking).compute());
    }
    return new Plan(
        script, new Causes(script, edges), locking, recordedOrder || locking.isUlcpFree());
  }

  private static void addCausalEdges(Script script, Edges edges) {
    for (Hold hold : script.holds) {
      hold.sources.forEach(
          (int source) -> edges.add(script.holds.get(source).releaseStep, hold.acquireStep));
    }
  }

  private static void addAccessOrder(Script script, Edges edges) {
    int previous = Script.NO_STEP;
    for (int step = 0; step < script.steps(); step++) {
      if (script.action.get(step).isAccess()) {
        if (previous != Script.NO_STEP) {
          edges.add(previous, step);
        }
        previous = step;
      }
    }
  }
}
