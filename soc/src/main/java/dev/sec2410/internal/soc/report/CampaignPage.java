package dev.sec2410.internal.soc.report;

import dev.sec2410.internal.core.diagnostic.Words;

/** Writes the page of a campaign. */
public final class CampaignPage {
  private CampaignPage() {}

  public static Page of(CampaignData campaign, String title) {
    long findings = campaign.runs().stream().filter(run -> !run.allowed()).count();
    Verdict verdict =
        Verdict.of(
            findings == 0 ? Verdict.Kind.PASSED : Verdict.Kind.FAILED,
            Words.amount(findings, "finding"));
    return new Page(
        title, verdict, Words.amount(campaign.runs().size(), "run"), Body.levels(thinning -> ""));
  }
}
