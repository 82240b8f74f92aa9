package dev.sec2410.internal.soc.report;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.profile.Cause;
import dev.sec2410.internal.core.profile.ProfileData;
import dev.sec2410.internal.core.profile.ProfileData.Cost;
import dev.sec2410.internal.core.profile.ProfileData.Frame;
import dev.sec2410.internal.core.profile.ProfileData.Latency;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Writes a run's profile: the flame graph, and tables of functions, latencies and stacks. */
final class ProfileSection {
  private static final int MOST_FRAMES = 8192;
  private static final int MOST_FUNCTIONS = 1024;
  private static final int LONGEST_NAME = 200;

  /** The least that a click on a latency shows, in ticks. */
  private static final long AROUND_LATENCY = 600;

  private final ProfileData profile;
  private final int mostFrames;
  private final int mostRows;
  private final List<String> omissions;

  ProfileSection(ProfileData profile, int thinning, List<String> omissions) {
    this.profile = profile;
    this.omissions = omissions;
    mostFrames = MOST_FRAMES / thinning;
    mostRows = Math.max(MOST_FUNCTIONS / thinning, 8);
  }

  /** Writes it beside a timeline of some ticks. */
  void write(Html html, long start, long stop) {
    long busy = profile.busy();
    if (busy == 0) {
      return;
    }
    ProfileData.Totals totals = profile.totals();
    html.section("profile", "Profile");
    html.add(
        "p",
        Words.amount(busy, "cycle")
            + " at work"
            + (totals.asleep() == 0 ? "" : " · " + Words.count(totals.asleep()) + " asleep")
            + (totals.inReset() == 0 ? "" : " · " + Words.count(totals.inReset()) + " in reset"),
        "class",
        "facts");
    html.open("div", "class", "flame").picture("flame graph", flame()).close();
    writeFunctions(html, busy);
    html.close().open("div", "class", "columns");
    writeLatencies(html, start, stop);
    writeStacks(html);
    html.close();
    if (totals.simplified()) {
      omissions.add(
          "Flame graph: some callers, since the call stacks were too deep or too many to keep."
              + " Each function's own cycles are exact.");
    }
  }

  /** The stacks with the most cycles, which include their callers. */
  private Json flame() {
    List<Long> totals = new ArrayList<>();
    collectTotals(profile.roots(), totals);
    totals.sort(Comparator.reverseOrder());
    long tooFew = totals.size() > mostFrames ? totals.get(mostFrames) : 0;
    if (tooFew > 0) {
      omissions.add(
          String.format(
              Locale.ROOT,
              "Flame graph: %s of %s, each of at most %s. Their callers' totals include them.",
              Words.count(totals.stream().filter(total -> total <= tooFew).count()),
              Words.amount(totals.size(), "call stack"),
              Words.amount(tooFew, "cycle")));
    }
    return Json.array("all", 0, profile.busy(), frames(profile.roots(), tooFew));
  }

  private static void collectTotals(List<Frame> frames, List<Long> totals) {
    for (Frame frame : frames) {
      totals.add(frame.total());
      collectTotals(frame.callees(), totals);
    }
  }

  private static List<Json> frames(List<Frame> frames, long tooFew) {
    List<Json> written = new ArrayList<>();
    for (Frame frame : frames) {
      if (frame.total() > tooFew) {
        List<Json> callees = frames(frame.callees(), tooFew);
        written.add(Json.array(name(frame.name()), frame.self(), frame.total(), callees));
      }
    }
    return written;
  }

  private static String name(String symbol) {
    return Printable.cut(symbol, LONGEST_NAME);
  }

  private void writeFunctions(Html html, long busy) {
    List<Cost> costs = profile.functions();
    List<Cause> causes =
        Stream.of(Cause.values())
            .filter(cause -> costs.stream().anyMatch(cost -> cost.cycles(cause) > 0))
            .toList();
    List<String> headings =
        new ArrayList<>(List.of("Function", "Self", "Share", "Total", "Calls", "Instructions"));
    causes.forEach(cause -> headings.add(cause.label()));
    html.open("div", "class", "scroll").table("figures functions", headings);
    for (Cost cost : first(costs, "function")) {
      html.open("tr").add("td", name(cost.name())).add("td", Words.count(cost.self()));
      html.add("td", Figures.percent(cost.self(), busy));
      html.cells(
          Stream.of(cost.total(), cost.calls(), cost.instructions()).map(Words::count).toList());
      html.cells(causes.stream().map(cost::cycles).map(Words::count).toList()).close();
    }
    html.close().close().close();
    html.add(
        "p",
        "In cycles of the core. Total includes callees, but no interrupts. The columns from"
            + " “execute” on divide a function's own cycles by their cause.",
        "class",
        "hint");
  }

  private <T> List<T> first(List<T> rows, String noun) {
    if (rows.size() > mostRows) {
      omissions.add(
          String.format(
              Locale.ROOT,
              "Profile: the rows of the %s smallest of %s.",
              Words.count(rows.size() - mostRows),
              Words.amount(rows.size(), noun)));
    }
    return rows.subList(0, Math.min(rows.size(), mostRows));
  }

  private void writeLatencies(Html html, long start, long stop) {
    if (profile.latencies().isEmpty()) {
      return;
    }
    html.section("latencies", "Worst interrupt latencies").open("div", "class", "scroll");
    html.table("figures", List.of("Exception", "Taken", "Worst, in cycles", "At", "During"));
    for (Latency latency : profile.latencies()) {
      if (latency.time() >= start && latency.time() <= stop) {
        long span = Math.max(4 * latency.worst(), AROUND_LATENCY);
        html.open("tr", "data-at", latency.time(), "data-span", span);
      } else {
        html.open("tr");
      }
      html.cells(
          List.of(
              latency.name(),
              Words.count(latency.count()),
              Words.count(latency.worst()),
              Figures.milliseconds(latency.time()),
              name(latency.during())));
      html.close();
    }
    html.close().close().close().close();
  }

  private void writeStacks(Html html) {
    html.section("stacks", "Deepest stacks").open("div", "class", "scroll");
    html.table("figures", List.of("Stack", "Bytes"));
    html.open("tr").cells(List.of("Main", Words.count(profile.totals().mainStackBytes()))).close();
    List<Map.Entry<String, Integer>> tasks =
        profile.processStacks().entrySet().stream()
            .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
            .toList();
    for (Map.Entry<String, Integer> task : first(tasks, "task")) {
      html.open("tr").add("td", "Process, from " + name(task.getKey()));
      html.add("td", Words.count(task.getValue())).close();
    }
    html.close().close().close().close();
  }
}
