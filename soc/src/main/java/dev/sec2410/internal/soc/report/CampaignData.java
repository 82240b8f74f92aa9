package dev.sec2410.internal.soc.report;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * A campaign's result, as its page needs it.
 *
 * @param total the runs of the whole campaign, of which these may be a sample or a shard
 * @param counts the runs by outcome, in the order to show
 * @param replay gives the command that repeats the run of a fault
 */
public record CampaignData(
    List<Run> runs,
    int total,
    long faultFreeCycles,
    Map<String, Integer> counts,
    UnaryOperator<String> replay) {

  /** One run, and its fault as text. */
  public record Run(String fault, String outcome, boolean allowed, long cycles, String message) {}
}
