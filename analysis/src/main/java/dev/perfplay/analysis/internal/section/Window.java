package dev.perfplay.analysis.internal.section;

import dev.perfplay.trace.WindowKind;

/** An unbroken stretch of windows of one kind. No pair reaches out of it. */
public final class Window {
  public final WindowKind kind;
  public final long from;

  /** When it ended; until then, when it began. */
  public long to;

  /** Whether any section belongs to it. */
  public boolean used;

  Window(WindowKind kind, long from) {
    this.kind = kind;
    this.from = from;
    this.to = from;
  }

  /** Stores only once, since another thread keeps reading this object. */
  void use() {
    if (!used) {
      used = true;
    }
  }

  /** Whether its times are the program's. */
  public boolean isTimed() {
    return isComplete() || kind == WindowKind.TIMING;
  }

  public boolean isComplete() {
    return kind == WindowKind.COMPLETE;
  }

  boolean tracesAccesses() {
    return isComplete() || kind == WindowKind.ACCESS;
  }

  boolean formsPairs() {
    return isTimed() || kind == WindowKind.ACCESS;
  }
}
