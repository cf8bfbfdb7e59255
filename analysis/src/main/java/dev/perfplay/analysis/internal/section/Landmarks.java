package dev.perfplay.analysis.internal.section;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.WaitReason;
import java.util.ArrayList;
import java.util.List;

/** The calls and the idle times inside one section, by position. */
public final class Landmarks {
  private static final int LIMIT = 256;

  private final List<Call> calls = new ArrayList<>();
  private final List<Idle> idles = new ArrayList<>(0);
  private int openName;
  private int openSite;
  private float openFrom = -1;

  /** A call that the lock-holding method made. */
  public record Call(int name, int site, float from, float to) {
    public boolean contains(float position) {
      return from < position && position <= to;
    }
  }

  /** The thread slept or was blocked. */
  public record Idle(int site, WaitReason reason, float position, long nanos) {}

  void call(Event call, float position) {
    endCall(position);
    openName = call.name;
    openSite = call.site;
    openFrom = position;
  }

  void endCall(float position) {
    if (openFrom < 0) {
      return;
    }
    int last = calls.size() - 1;
    // Past the limit, a long call still matters more than the short one before it.
    if (last >= LIMIT && position - openFrom > calls.get(last).to - calls.get(last).from) {
      calls.remove(last--);
    }
    if (last < LIMIT) {
      calls.add(new Call(openName, openSite, openFrom, position));
    }
    openFrom = -1;
  }

  void idle(Event idle, float position) {
    if (idles.size() < LIMIT) {
      idles.add(new Idle(idle.site, idle.reason, position, idle.waited));
    }
  }

  public List<Call> calls() {
    return calls;
  }

  public List<Idle> idles() {
    return idles;
  }
}
