package dev.perfplay.report.internal;

/** One labelled line of a report. Every output says it in the same words. */
public record Fact(Topic topic, String text) {
  /** What a fact is about. */
  public enum Topic {
    LOCK("Lock"),
    HOLDER("Holder"),
    NEEDED("Needed?"),
    FIX("Fix"),
    CAUTION("Caution"),
    GAIN("Gain"),
    WAITING("Waiting"),
    WASTE("Waste"),
    EVIDENCE("Why"),
    SEEN("Seen"),
    ALTERNATIVE("Or");

    private final String label;

    Topic(String label) {
      this.label = label;
    }

    public String label() {
      return label;
    }
  }

  public String label() {
    return topic.label();
  }
}
