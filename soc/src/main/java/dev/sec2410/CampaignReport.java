package dev.sec2410;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.soc.text.Texts;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A campaign's result in words. */
final class CampaignReport {
  /** Beyond these, a finding has only its outcome and its replay. */
  static final int MOST_TOLD_OF_AN_OUTCOME = 5;

  private static final int MOST_LISTED_OF_AN_OUTCOME = 10_000;

  private CampaignReport() {}

  static String of(CampaignResult result) {
    StringBuilder text = new StringBuilder();
    Map<String, Integer> told = new HashMap<>();
    List<CampaignResult.Run> findings = result.findings();
    int unlisted = 0;
    for (CampaignResult.Run finding : findings) {
      int nth = told.merge(finding.outcome(), 1, Integer::sum);
      if (nth > MOST_LISTED_OF_AN_OUTCOME) {
        unlisted++;
        continue;
      }
      String replay = replay(result.heading.replayCommand(), finding.spelling());
      text.append(
          nth <= MOST_TOLD_OF_AN_OUTCOME
              ? finding + "\n  Replay: " + replay + "\n\n"
              : finding.outcome() + ": " + replay + "\n");
    }
    if (unlisted > 0) {
      text.append("And " + Words.count(unlisted) + " more, which a file of results has.\n");
    }
    if (!findings.isEmpty() && !text.toString().endsWith("\n\n")) {
      text.append('\n');
    }
    int made = result.runs().size();
    text.append(Words.amount(made, "run"))
        .append(made == result.heading.total() ? "" : " of " + Words.count(result.heading.total()))
        .append(
            ", against a fault-free one of "
                + Ticks.format(result.heading.faultFreeCycles())
                + ":\n");
    result
        .counts()
        .forEach(
            (outcome, count) ->
                text.append(String.format(Locale.ROOT, "%,9d %s", count, outcome))
                    .append(told.containsKey(outcome) ? " (not allowed)\n" : "\n"));
    return text
        + (findings.isEmpty()
            ? "Passed."
            : "Failed, with " + Words.amount(findings.size(), "finding") + ".");
  }

  static String replay(String command, String fault) {
    return command.isEmpty()
        ? "campaign.replay(Fault.parse(\"" + fault + "\"))"
        : command + " " + Texts.shellWord(fault);
  }
}
