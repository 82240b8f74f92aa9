package dev.sec2410.internal.soc.report;

/** How a run, a campaign or a set came out, and why. */
public record Verdict(Kind kind, String explanation) {
  private static final int LONGEST = 20_000;

  /** The public API's outcomes, and one more. */
  public enum Kind {
    CRASHED("Crashed", "crashed"),
    FAILED("Failed", "failed"),
    LIMIT("Time limit", "ran into a limit"),
    /** The recording ended before the firmware did, and nobody has judged it. */
    UNFINISHED("Not ended", "did not end"),
    PASSED("Passed", "passed");

    final String label;
    final String verb;

    Kind(String label, String verb) {
      this.label = label;
      this.verb = verb;
    }

    boolean isFailure() {
      return this != PASSED && this != UNFINISHED;
    }

    /** Its class in the style sheet. */
    String style() {
      return isFailure() ? "bad" : this == PASSED ? "good" : "open";
    }
  }

  /** Cuts an explanation that would swamp the page. */
  public static Verdict of(Kind kind, String explanation) {
    return new Verdict(kind, Printable.cut(explanation.replace("\r\n", "\n").strip(), LONGEST));
  }
}
