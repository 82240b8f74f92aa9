package dev.sec2410.internal.soc.report;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.soc.report.CampaignData.Run;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Writes the page of a campaign: its counts, a map for each fault, and its findings. */
public final class CampaignPage {
  private static final int MOST_FINDINGS = 400;
  private static final int MOST_CELLS = 16_000;
  private static final int MOST_MAPS = 16;
  private static final int LONGEST_MESSAGE = 2000;

  /** A sign for each outcome, so that the map does not rely on colour. */
  private static final Map<String, String> SIGNS =
      Map.of(
          "unaffected", "·",
          "recovered", "r",
          "wrong-result", "W",
          "hang", "H",
          "crash", "C",
          "reset", "R",
          "not-fired", "-");

  private static final String SIGNS_OF_GOALS = "★◆▲●▼ABDEFGJKLMNPQSTUVXYZ";

  private final CampaignData campaign;

  /** The first of each outcome, as many as may be listed. */
  private final List<Run> findings = new ArrayList<>();

  private final int findingCount;
  private final List<String> outcomes;
  private final Map<String, Long> findingsByOutcome = new LinkedHashMap<>();
  private final List<OutcomeMap> maps;

  private CampaignPage(CampaignData campaign) {
    this.campaign = campaign;
    outcomes = List.copyOf(campaign.counts().keySet());
    for (Run run : campaign.runs()) {
      if (!run.allowed()
          && findingsByOutcome.merge(run.outcome(), 1L, Long::sum) <= MOST_FINDINGS) {
        findings.add(run);
      }
    }
    findingCount = findingsByOutcome.values().stream().mapToInt(Long::intValue).sum();
    maps = OutcomeMap.of(campaign.runs(), MOST_MAPS);
  }

  public static Page of(CampaignData campaign, String title) {
    CampaignPage page = new CampaignPage(campaign);
    int made = campaign.runs().size();
    String facts =
        Words.amount(made, "run")
            + (made == campaign.total() ? "" : " of " + Words.count(campaign.total()))
            + " · "
            + Words.amount(page.findingCount, "finding")
            + " · "
            + Ticks.format(campaign.faultFreeCycles())
            + " without a fault";
    return new Page(Page.Subject.CAMPAIGN, title, page.verdict(), facts, Body.levels(page::body));
  }

  private Verdict verdict() {
    if (findings.isEmpty()) {
      return Verdict.of(Verdict.Kind.PASSED, "No run has an outcome that is not allowed.");
    }
    Run first = findings.get(0);
    return Verdict.of(
        Verdict.Kind.FAILED,
        findingsByOutcome.entrySet().stream()
                .map(count -> Words.count(count.getValue()) + " " + count.getKey())
                .collect(Collectors.joining(", ", "Outcomes that are not allowed: ", ".\n"))
            + ("The first is " + first.outcome() + ", with " + first.fault() + ":\n")
            + message(first).indent(2)
            + ("Replay: " + campaign.replay().apply(first.fault())));
  }

  private static String message(Run run) {
    return Printable.cut(run.message(), LONGEST_MESSAGE);
  }

  private String body(int thinning) {
    List<String> omissions = new ArrayList<>();
    Html html = new Html();
    writeCounts(html);
    writeMaps(html, thinning, omissions);
    writeFindings(html, Math.max(MOST_FINDINGS / thinning, 1), omissions);
    return Omissions.around(html, omissions, "");
  }

  private String sign(String outcome) {
    long goalsBefore =
        outcomes.stream()
            .takeWhile(other -> !other.equals(outcome))
            .filter(other -> !SIGNS.containsKey(other))
            .count();
    char ofGoal = SIGNS_OF_GOALS.charAt((int) (goalsBefore % SIGNS_OF_GOALS.length()));
    return SIGNS.getOrDefault(outcome, String.valueOf(ofGoal));
  }

  private static String style(String outcome) {
    return SIGNS.containsKey(outcome) ? outcome : "goal";
  }

  private void writeCounts(Html html) {
    html.section("outcomes", "Outcomes").open("ul", "class", "legend");
    for (String outcome : outcomes) {
      int count = campaign.counts().getOrDefault(outcome, 0);
      boolean allowed = !findingsByOutcome.containsKey(outcome);
      html.open("li");
      html.add("i", sign(outcome), "class", "cell " + style(outcome) + (allowed ? "" : " finding"));
      html.text(" ").add("b", Words.count(count)).text(" " + outcome + " ");
      html.add("small", Figures.percent(count, campaign.runs().size()));
      if (!allowed) {
        html.text(" ").add("small", "not allowed", "class", "alarm");
      }
      html.close();
    }
    html.close().close();
  }

  private void writeMaps(Html html, int thinning, List<String> omissions) {
    long mapped = maps.stream().mapToLong(OutcomeMap::runs).sum();
    List<Json> legend =
        outcomes.stream().map(name -> Json.array(name, sign(name), style(name))).toList();
    // The script puts a fault where this command has a space for one.
    String command = campaign.replay().apply(" ");
    int space = command.lastIndexOf(' ');
    Json replay = Json.array(command.substring(0, space), command.substring(space + 1));
    for (OutcomeMap map : maps) {
      OutcomeMap.Drawing drawing = map.draw(MOST_CELLS / thinning / maps.size(), outcomes);
      html.section("map", "Map of " + map.fault);
      html.picture(
          "map",
          Json.object(
              "grid",
              drawing.json(),
              "outcomes",
              legend,
              "faultFreeCycles",
              campaign.faultFreeCycles(),
              "replay",
              replay));
      html.close();
      if (drawing.cells() < map.runs()) {
        omissions.add(
            String.format(
                Locale.ROOT,
                "The map of %s has %s for %s. Each shows the worst of its runs.",
                map.fault,
                Words.amount(drawing.cells(), "cell"),
                Words.amount(map.runs(), "run")));
      }
    }
    if (mapped < campaign.runs().size()) {
      omissions.add(
          "The maps of further faults, with "
              + Words.amount(campaign.runs().size() - mapped, "run")
              + ".");
    }
  }

  /** Each outcome has an equal share, so that a rare one is not lost among the others. */
  private void writeFindings(Html html, int most, List<String> omissions) {
    if (findings.isEmpty()) {
      return;
    }
    int share = findingCount <= most ? most : Math.max(most / findingsByOutcome.size(), 1);
    Map<String, Integer> told = new HashMap<>();
    int listed = 0;
    html.section("findings", "Findings").open("ol");
    for (Run run : findings) {
      if (told.merge(run.outcome(), 1, Integer::sum) <= share && listed < MOST_FINDINGS) {
        listed++;
        html.open("li", "data-fault", run.fault()).open("h3");
        html.add("b", run.outcome(), "class", "alarm").text(" ").add("code", run.fault()).close();
        html.add("pre", message(run));
        html.add("code", campaign.replay().apply(run.fault()), "class", "command").close();
      }
    }
    html.close().close();
    if (listed < findingCount) {
      omissions.add(
          String.format(
              Locale.ROOT,
              "%s of the %s. The list has the first of each outcome.",
              Words.count(findingCount - listed),
              Words.amount(findingCount, "finding")));
    }
  }
}
