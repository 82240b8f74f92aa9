package dev.sec2410.internal.soc.boot;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What an inspection has seen and checked, and its text. */
public final class Findings {
  private final StringBuilder facts = new StringBuilder();
  private final StringBuilder checks = new StringBuilder();
  private final List<String> problems = new ArrayList<>();
  private String verdictIfSound = "";

  Findings() {}

  void fact(String name, String value) {
    facts.append(String.format(Locale.ROOT, "%-14s%s\n", name + ":", value));
  }

  /** Notes a check, and returns whether it holds. */
  boolean check(String subject, boolean holds, String otherwise) {
    if (holds) {
      line("ok", subject);
    } else {
      fail(subject, otherwise);
    }
    return holds;
  }

  void fail(String subject, String problem) {
    problems.add(subject + ": " + problem);
    line("FAILED", subject + ": " + problem);
  }

  void skip(String subject, String reason) {
    line("skipped", subject + ": " + reason);
  }

  private void line(String result, String text) {
    checks.append(String.format(Locale.ROOT, "  %-9s%s\n", result, text));
  }

  /** What to say last, unless a check has failed. */
  void conclude(String verdict) {
    verdictIfSound = verdict;
  }

  public List<String> problems() {
    return List.copyOf(problems);
  }

  @Override
  public String toString() {
    String verdict = problems.isEmpty() ? verdictIfSound : "Invalid: the boot ROM would refuse it.";
    return facts + "Checks:\n" + checks + verdict + "\n";
  }
}
