package dev.sec2410;

import dev.sec2410.internal.soc.OutputFiles;
import dev.sec2410.internal.soc.report.CampaignData;
import dev.sec2410.internal.soc.report.CampaignPage;
import dev.sec2410.internal.soc.report.PageSet;
import dev.sec2410.internal.soc.report.Report;
import dev.sec2410.internal.soc.report.RunRecorder;
import dev.sec2410.internal.soc.report.Verdict;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One HTML file that needs no network, and shows a run, a campaign, or a set of them. Its size and
 * the memory that it takes are bounded, and it says what it has left out.
 *
 * <pre>{@code
 * HtmlReport report = HtmlReport.start(chip, "boot");
 * chip.run();
 * report.save(Path.of("boot.html"));
 * }</pre>
 */
public final class HtmlReport {
  /** There is one of these two. Only the first holds on to a chip. */
  private @Nullable Recording<RunRecorder> recording;

  private @Nullable Report content;
  private @Nullable Verdict verdict;

  private HtmlReport(Sec2410 chip, String title) {
    recording = new Recording<>(chip, machine -> new RunRecorder(machine, title, this::finish));
  }

  private HtmlReport(Report content) {
    this.content = content;
  }

  private void finish(Report page) {
    content = page;
    recording = null;
  }

  /**
   * Starts the report of a run. It records until {@link #stop}, or until the chip is closed, and
   * then lets go of the chip. It costs host time, and changes no cycle.
   */
  public static HtmlReport start(Sec2410 chip, String title) {
    return new HtmlReport(chip, title);
  }

  /** Returns the report of a campaign: its counts, its map of outcomes and its findings. */
  public static HtmlReport of(CampaignResult result, String title) {
    CampaignResult.Heading heading = result.heading;
    List<CampaignData.Run> runs =
        new ComputedList<>(
            result.runs().size(),
            index -> {
              CampaignResult.Run run = result.runs().get(index);
              return new CampaignData.Run(
                  run.spelling(), run.outcome(), run.isAllowed(), run.cycles(), run.message());
            });
    CampaignData campaign =
        new CampaignData(
            runs,
            heading.total(),
            heading.faultFreeCycles(),
            result.counts(),
            fault -> CampaignReport.replay(heading.replayCommand(), fault));
    return new HtmlReport(CampaignPage.of(campaign, title));
  }

  /**
   * Returns a summary of some reports, which it stops: failures first, with a page for each. They
   * share one budget of size. A part that was itself merged gives its pages, so a long series can
   * be merged as it goes, in bounded memory. A single part, or a failed campaign before its
   * replays, takes the summary's place.
   */
  public static HtmlReport merge(String title, List<HtmlReport> parts) {
    return new HtmlReport(PageSet.of(title, parts.stream().map(HtmlReport::judged).toList()));
  }

  /** Ends the recording, if there still is one. */
  public void stop() {
    if (recording != null) {
      recording.stop();
    }
  }

  /**
   * Sets the outcome as the caller judges it, in place of the firmware's own ending, before or
   * after the stop.
   *
   * @param explanation what failed and why, in any number of lines
   * @return this report
   */
  public HtmlReport verdict(Outcome outcome, String explanation) {
    verdict = Verdict.of(Verdict.Kind.valueOf(outcome.name()), explanation);
    return this;
  }

  /**
   * Stops it, and writes it. The file is replaced whole or not at all.
   *
   * @throws java.io.UncheckedIOException if it cannot be written
   */
  public void save(Path file) {
    OutputFiles.write(file, judged().toHtml());
  }

  private Report judged() {
    stop();
    Report report = Objects.requireNonNull(content);
    return verdict == null ? report : report.judged(verdict);
  }
}
