package dev.sec2410.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Prints the figures as a Markdown table, each as soon as it is known. */
final class Table {
  private static final String ROW = "| %-7s | %-48s | %-8s | %-7s | %-6s | %s |%n";

  /** The bound on a figure. */
  record Target(boolean isFloor, double bound) {
    static Target atLeast(double bound) {
      return new Target(true, bound);
    }

    static Target atMost(double bound) {
      return new Target(false, bound);
    }
  }

  private Table() {}

  static void printHeading() {
    System.out.printf(ROW, "Engine", "Measure", "Target", "Figure", "Result", "Detail");
    System.out.println("|---|---|---|---|---|---|");
  }

  static void print(Setup setup, String measure, double figure, String detail) {
    System.out.printf(ROW, setup.engine(), measure, "", rounded(figure), "", detail);
  }

  static void print(Setup setup, String measure, Target target, double figure, String detail) {
    boolean met = target.isFloor() ? figure >= target.bound() : figure <= target.bound();
    System.out.printf(
        ROW,
        setup.engine(),
        measure,
        (target.isFloor() ? ">= " : "<= ") + rounded(target.bound()),
        rounded(figure),
        met ? "met" : "missed",
        detail);
  }

  static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /** To three significant digits. */
  static String rounded(double figure) {
    return Double.isFinite(figure)
        ? BigDecimal.valueOf(figure).round(new MathContext(3)).stripTrailingZeros().toPlainString()
        : "none";
  }
}
