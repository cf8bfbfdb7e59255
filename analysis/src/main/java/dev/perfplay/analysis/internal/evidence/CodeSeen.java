package dev.perfplay.analysis.internal.evidence;

import java.util.BitSet;
import java.util.stream.IntStream;

/** Which instructions one run was seen to execute, and which names it used outside every lock. */
public final class CodeSeen {
  private final BitSet instructions = new BitSet();
  private final BitSet namesOutside = new BitSet();

  /** An access or a call was seen at the site. */
  public void ran(int site) {
    instructions.set(site);
  }

  public void usedOutside(int name) {
    namesOutside.set(name);
  }

  public boolean hasRun(int site) {
    return instructions.get(site);
  }

  /** The sites of all accesses and calls seen. */
  public IntStream sites() {
    return instructions.stream();
  }

  public boolean hasAccessesOutside() {
    return !namesOutside.isEmpty();
  }

  public boolean isUsedOutside(int name) {
    return namesOutside.get(name);
  }
}
