package dev.perfplay.agent.probe.access;

/** Shares an access window among threads and sites, so that one busy pair does not use it up. */
final class SectionBudget {
  private static final int ACCESSES_FOR_EACH_SITE = 80_000;
  private static final int SLOTS = 32;

  private final int[] spent = new int[SLOTS];
  private int window;

  boolean allows(int site, int currentWindow) {
    return window != currentWindow || spent[site & (SLOTS - 1)] < ACCESSES_FOR_EACH_SITE;
  }

  void spend(int site, int currentWindow, int accesses) {
    if (window != currentWindow) {
      window = currentWindow;
      for (int i = 0; i < SLOTS; i++) {
        spent[i] = 0;
      }
    }
    spent[site & (SLOTS - 1)] += accesses;
  }
}
