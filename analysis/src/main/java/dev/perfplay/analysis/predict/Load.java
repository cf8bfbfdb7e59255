package dev.perfplay.analysis.predict;

/** What one lock role meant to some threads. Times are sums over its sections. */
final class Load {
  final int role;
  double sections;

  /** Those at a JVM's monitor that went from one thread to another. */
  double onMonitors;

  double hold;

  /** The hold time, less the part in which another thread would want a different lock. */
  double exclusive;

  /** Its claim to the loss, and in the end its part of it. */
  double lost;

  Load(int role) {
    this.role = role;
  }

  void add(Load other, double lossScale) {
    sections += other.sections;
    onMonitors += other.onMonitors;
    hold += other.hold;
    exclusive += other.exclusive;
    lost += lossScale * other.lost;
  }
}
