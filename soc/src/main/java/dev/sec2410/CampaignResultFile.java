package dev.sec2410;

import dev.sec2410.internal.soc.TableFile;
import dev.sec2410.internal.soc.fault.SweepSpec;
import dev.sec2410.internal.soc.text.Numbers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A {@link CampaignResult} as tab-separated text, as docs/campaigns.md specifies it. */
final class CampaignResultFile {
  private static final List<String> COLUMNS =
      List.of("run", "outcome", "allowed", "cycles", "fault", "message");
  private static final TableFile FORMAT =
      new TableFile("sec2410 campaign results", 1, "a campaign's result file", COLUMNS.size());

  private CampaignResultFile() {}

  static void write(CampaignResult result, Path file) {
    CampaignResult.Heading heading = result.heading;
    Stream<List<?>> head =
        Stream.of(
            List.of("campaign", heading.fingerprint()),
            List.of("total", heading.total()),
            List.of("fault-free cycles", heading.faultFreeCycles()),
            List.of("replay", heading.replayCommand()),
            List.of("runs", result.runs().size()),
            COLUMNS);
    FORMAT.write(file, Stream.concat(head, result.runs().stream().map(CampaignResultFile::row)));
  }

  private static List<?> row(CampaignResult.Run run) {
    return List.of(
        run.number,
        run.outcome(),
        run.isAllowed() ? "yes" : "no",
        run.cycles(),
        run.spelling(),
        run.message());
  }

  static CampaignResult read(Path file) {
    return FORMAT.read(file, CampaignResultFile::result);
  }

  private static CampaignResult result(TableFile.Rows rows) {
    CampaignResult.Heading heading =
        new CampaignResult.Heading(
            rows.value("campaign"),
            (int) Numbers.within(rows.value("total"), 1, SweepSpec.MOST_RUNS),
            Numbers.parse(rows.value("fault-free cycles")),
            rows.value("replay"));
    long count = Numbers.within(rows.value("runs"), 0, heading.total());
    rows.value(COLUMNS.get(0));
    List<CampaignResult.Run> runs = new ArrayList<>();
    while (runs.size() < count) {
      runs.add(run(rows.next(), heading.total()));
    }
    rows.value(TableFile.END);
    rows.requireNoMore("give each shard's file by itself");
    return new CampaignResult(heading, runs);
  }

  private static CampaignResult.Run run(List<String> cells, int total) {
    if (cells.get(4).isEmpty() || !List.of("yes", "no").contains(cells.get(2))) {
      throw new IllegalArgumentException(
          "a run belongs here, with the columns " + String.join(", ", COLUMNS));
    }
    return new CampaignResult.Run(
        (int) Numbers.within(cells.get(0), 1, total),
        cells.get(4),
        cells.get(1).intern(),
        cells.get(2).equals("yes"),
        Numbers.parse(cells.get(3)),
        cells.get(5).isEmpty() ? "" : cells.get(5));
  }
}
