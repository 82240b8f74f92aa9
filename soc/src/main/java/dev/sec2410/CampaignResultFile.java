package dev.sec2410;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.internal.soc.InputFiles;
import dev.sec2410.internal.soc.OutputFiles;
import dev.sec2410.internal.soc.fault.SweepSpec;
import dev.sec2410.internal.soc.text.Numbers;
import dev.sec2410.internal.soc.text.Texts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A {@link CampaignResult} as tab-separated text, as docs/campaigns.md specifies it. */
final class CampaignResultFile {
  private static final String TITLE = "sec2410 campaign results";
  private static final int VERSION = 1;
  private static final List<String> COLUMNS =
      List.of("run", "outcome", "allowed", "cycles", "fault", "message");
  private static final int MOST_MIB = 128;
  private static final Pattern ESCAPE = Pattern.compile("\\\\(.?)");

  private final Iterator<String> lines;
  private int line;

  private CampaignResultFile(Iterator<String> lines) {
    this.lines = lines;
  }

  static void write(CampaignResult result, Path file) {
    CampaignResult.Heading heading = result.heading;
    StringBuilder text = new StringBuilder();
    row(text, TITLE, VERSION);
    row(text, "campaign", heading.fingerprint());
    row(text, "total", heading.total());
    row(text, "fault-free cycles", heading.faultFreeCycles());
    row(text, "replay", heading.replayCommand());
    row(text, "runs", result.runs().size());
    row(text, COLUMNS.toArray());
    result
        .runs()
        .forEach(
            run ->
                row(
                    text,
                    run.number,
                    run.outcome(),
                    run.isAllowed() ? "yes" : "no",
                    run.cycles(),
                    run.spelling,
                    run.message()));
    row(text, "end");
    OutputFiles.write(file, text.toString().getBytes(UTF_8));
  }

  private static void row(StringBuilder text, Object... cells) {
    text.append(
        Stream.of(cells)
            .map(cell -> escape(cell.toString()))
            .collect(Collectors.joining("\t", "", "\n")));
  }

  private static String escape(String text) {
    return text.replace("\\", "\\\\")
        .replace("\n", "\\n")
        .replace("\r", "\\r")
        .replace("\t", "\\t");
  }

  private static String unescape(String text) {
    return ESCAPE
        .matcher(text)
        .replaceAll(
            match ->
                switch (match.group(1)) {
                  case "n" -> "\n";
                  case "r" -> "\r";
                  case "t" -> "\t";
                  default -> Matcher.quoteReplacement(match.group(1));
                });
  }

  static CampaignResult read(Path file) {
    CampaignResultFile reader =
        new CampaignResultFile(Texts.decode(InputFiles.read(file, MOST_MIB)).lines().iterator());
    try {
      return reader.result();
    } catch (IllegalArgumentException refusal) {
      throw new IllegalArgumentException(
          file
              + ":"
              + reader.line
              + ": "
              + String.valueOf(refusal.getMessage()).replaceAll("\\p{C}", "?"),
          refusal);
    }
  }

  private CampaignResult result() {
    long version = Numbers.parse(value(TITLE));
    if (version != VERSION) {
      throw new IllegalArgumentException(
          "the results have format version "
              + version
              + ", and this emulator reads version "
              + VERSION);
    }
    CampaignResult.Heading heading =
        new CampaignResult.Heading(
            value("campaign"),
            (int) Numbers.within(value("total"), 1, SweepSpec.MOST_RUNS),
            Numbers.parse(value("fault-free cycles")),
            value("replay"));
    long count = Numbers.within(value("runs"), 0, heading.total());
    value(COLUMNS.get(0));
    List<CampaignResult.Run> runs = new ArrayList<>();
    while (runs.size() < count) {
      runs.add(run(cells(), heading.total()));
    }
    value("end");
    if (lines.hasNext() && !lines.next().isBlank()) {
      throw new IllegalArgumentException("more follows the end; give each shard's file by itself");
    }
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
        cells.get(1),
        cells.get(2).equals("yes"),
        Numbers.parse(cells.get(3)),
        cells.get(5));
  }

  private String value(String name) {
    List<String> cells = cells();
    if (!cells.get(0).equals(name)) {
      throw new IllegalArgumentException(
          name.equals(TITLE)
              ? "it is not a campaign's result file"
              : "'" + name + "' belongs here");
    }
    return cells.get(1);
  }

  /** The next line that is not blank, with as many cells as a run has. */
  private List<String> cells() {
    String text = "";
    while (text.isBlank()) {
      line++;
      if (!lines.hasNext()) {
        throw new IllegalArgumentException("it ends early");
      }
      text = lines.next();
    }
    return Stream.concat(Stream.of(text.split("\t", -1)), Stream.generate(() -> ""))
        .limit(COLUMNS.size())
        .map(cell -> unescape(cell.strip()))
        .toList();
  }
}
