package dev.sec2410.system;

import static dev.sec2410.Until.console;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sec2410.CampaignResult;
import dev.sec2410.Engine;
import dev.sec2410.Fault;
import dev.sec2410.HtmlReport;
import dev.sec2410.Outcome;
import dev.sec2410.Sec2410;
import dev.sec2410.Snapshot;
import dev.sec2410.Transcript;
import dev.sec2410.scenario.Scenario;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the HTML report holds. {@link HtmlReportInteropTest} shows it in a browser. */
class HtmlReportTest {
  private static final Fault PARITY = Fault.parse("card.parity character=20 times=2");

  @TempDir private Path folder;

  /** An entry of a lane of the timeline. */
  private record Mark(double cycle, String label) {}

  /** The pages, without the style and the script. */
  private String text(HtmlReport report) throws IOException {
    Path file = folder.resolve("report.html");
    report.save(file);
    String html = Files.readString(file);
    return html.substring(html.indexOf("<main>"), html.indexOf("</main>"));
  }

  private static List<String> find(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }

  private static List<Mark> lane(String html, String name) throws IOException {
    JsonNode timeline = new ObjectMapper().readTree(find("json\">([^<]*)<", html).get(0));
    List<Mark> marks = new ArrayList<>();
    for (JsonNode lane : timeline.get("lanes")) {
      double cycle = timeline.get("start").asDouble();
      for (int i = 0;
          lane.get("name").asText().equals(name) && i < lane.get("delays").size();
          i++) {
        cycle += lane.get("delays").get(i).asDouble() / 2;
        marks.add(
            new Mark(cycle, lane.get("labels").get(lane.get("values").get(i).asInt()).asText()));
      }
    }
    return marks;
  }

  private static void runWithParityErrors(Sec2410 chip) {
    chip.inject(PARITY);
    chip.run();
  }

  @Test
  void itChangesNoCycleAndItsLanesAgreeWithThePinsAndTheTranscript() throws IOException {
    String html = text(Reports.of(Reports.cardReader(), HtmlReportTest::runWithParityErrors));
    try (Sec2410 unwatched = Reports.cardReader().build()) {
      List<Mark> edges = new ArrayList<>(List.of(new Mark(0, "low")));
      unwatched
          .pin("SC_IO")
          .onChange((high, cycle) -> edges.add(new Mark(cycle, high ? "high" : "low")));
      runWithParityErrors(unwatched);
      Transcript transcript = unwatched.cardSlot().transcript();
      assertThat(html).contains(String.format(Locale.ROOT, "%,d cycles", unwatched.cycles()));
      assertThat(lane(html, "SC_IO")).hasSizeGreaterThan(100).isEqualTo(edges);
      assertThat(lane(html, "Characters"))
          .extracting(mark -> (long) mark.cycle() + " " + mark.label().substring(0, 2))
          .isEqualTo(
              transcript.entries(Transcript.Kind.CHARACTER).stream()
                  .map(character -> character.cycle() + " " + character.hex())
                  .toList());
      assertThat(lane(html, "APDUs"))
          .contains(
              new Mark(
                  transcript.entries(Transcript.Kind.COMMAND).get(1).cycle(),
                  "→ 00 B0 00 00 05\n← 48 65 6C 6C 6F 90 00"));
    }
    List<Mark> rejected =
        lane(html, "Characters").stream()
            .filter(mark -> mark.label().endsWith("(parity error, error signal)"))
            .toList();
    assertThat(lane(html, "Injected faults"))
        .hasSize(2)
        .isEqualTo(
            rejected.stream().map(mark -> new Mark(mark.cycle(), PARITY.toString())).toList());
    assertThat(lane(html, "Exception")).extracting(Mark::label).contains("IRQ 13 (SMART_CARD_INT)");
    assertThat(html).doesNotContain("UART_TX", "leaves some things out");
  }

  @Test
  void itIsTheSameOnBothEnginesHoweverTheRunIsCut() throws IOException {
    String whole =
        text(
            Reports.of(
                Reports.cardReader().engine(Engine.UNICORN), HtmlReportTest::runWithParityErrors));
    HtmlReport cut =
        Reports.of(
            Reports.cardReader().engine(Engine.JVM),
            chip -> {
              chip.inject(PARITY);
              while (chip.result().isEmpty()) {
                chip.runCycles(9973);
              }
            });
    assertThat(text(cut)).isEqualTo(whole);
  }

  @Test
  void aCrashIsToldFirstAndAVerdictGoesBeforeIt() throws IOException {
    HtmlReport report = Reports.of(Checkout.builder("crash.elf"), Sec2410::run);
    assertThat(text(report))
        .containsSubsequence(
            ">Crashed<", "write to UART.LCR", "Timeline", "HardFault", "clock-off");
    assertThat(text(report.verdict(Outcome.FAILED, "step 2: no greeting\n  expected <ok>")))
        .containsSubsequence(
            ">Failed<", "step 2: no greeting\n  expected &lt;ok&gt;", "BusFault", "Timeline");
  }

  @Test
  void aResetAndTheSleepBeforeItHaveTheirLanes() throws IOException {
    String html = text(Reports.of(Checkout.builder("watchdog.elf"), Sec2410::run));
    double reset = lane(html, "Resets").get(0).cycle();
    assertThat(lane(html, "Resets")).extracting(Mark::label).containsExactly("reset by WD_RESET");
    assertThat(lane(html, "Sleep"))
        .contains(new Mark(reset, "held in reset"))
        .extracting(Mark::label)
        .contains("asleep");
  }

  @Test
  void aSuspendedChipShowsThatItsClocksAreStopped() throws IOException {
    String html =
        text(Reports.of(Checkout.builder("power.elf"), chip -> chip.run(Duration.ofMillis(100))));
    assertThat(html).contains(">Not ended<");
    assertThat(lane(html, "Sleep")).last().extracting(Mark::label).isEqualTo("clocks stopped");
  }

  @Test
  void aLongConsoleKeepsItsStartAndEndAndCountsWhatIsLeftOut() throws IOException {
    String html = text(Reports.printing(("first\n" + "a\n".repeat(4200) + "last").getBytes(UTF_8)));
    assertThat(find("<td>([A-Z]+)</td></tr>", html))
        .hasSize(4096)
        .startsWith("FIRST")
        .endsWith("LAST");
    assertThat(html).contains("Console: 106 of 4,202 lines.", "Console: 212 of 8,410 bytes.");
  }

  @Test
  void afterARestoreTheTimelineStartsAfreshAndSaysSo() throws IOException {
    List<Mark> edges = new ArrayList<>();
    HtmlReport report =
        Reports.of(
            Reports.cardReader(),
            chip -> {
              chip.runUntil(console("card ready"));
              Snapshot ready = chip.snapshot();
              runWithParityErrors(chip);
              chip.restore(ready);
              edges.add(new Mark(chip.cycles(), "high"));
              chip.pin("SC_IO")
                  .onChange((high, cycle) -> edges.add(new Mark(cycle, high ? "high" : "low")));
              chip.run();
            });
    String html = text(report);
    assertThat(lane(html, "SC_IO")).isEqualTo(edges);
    assertThat(lane(html, "Injected faults")).isEmpty();
    assertThat(html).contains("restored from a snapshot 1 time", "\"earlier\">card ready");
  }

  @Test
  void aResetAfterTheEndGoesOnInTheChipsOwnTime() throws IOException {
    List<Mark> edges = new ArrayList<>();
    HtmlReport report =
        Reports.of(
            Checkout.builder("hello.elf"),
            chip -> {
              chip.runUntil(console("Hello"));
              chip.inject(Fault.parse("core.register-flip register=pc bit=30"));
              chip.run();
              chip.reset();
              chip.runCycles(10);
              chip.pin("UART_TX")
                  .onChange((high, cycle) -> edges.add(new Mark(cycle, high ? "high" : "low")));
              chip.runUntil(console("Hello"));
            });
    assertThat(edges).hasSizeGreaterThan(20);
    assertThat(lane(text(report), "UART_TX")).containsSequence(edges);
  }

  @Test
  void itLetsGoOfAChipThatIsClosed() throws IOException {
    OutputStream held = OutputStream.nullOutputStream();
    WeakReference<OutputStream> partOfChip = new WeakReference<>(held);
    HtmlReport report = Reports.of(Checkout.builder("crash.elf").console(held), Sec2410::run);
    held = null;
    System.gc();
    assertThat(partOfChip.get()).isNull();
    assertThat(text(report)).contains(">Crashed<");
  }

  @Test
  void nothingAfterTheStopIsInIt() throws IOException {
    try (Sec2410 chip = Reports.cardReader().build()) {
      HtmlReport report = HtmlReport.start(chip, "the start");
      chip.runUntil(console("card ready"));
      report.stop();
      chip.run();
      assertThat(text(report)).contains("card ready").doesNotContain("read: Hello", "00 B0");
      assertThatThrownBy(() -> report.save(folder.resolve("none/report.html")))
          .isInstanceOf(UncheckedIOException.class)
          .hasMessageContaining("there is no such folder");
    }
  }

  @Test
  void aCampaignsReportIsTheSameFromItsFile() throws IOException {
    CampaignResult result =
        Scenario.read(Checkout.ROOT.resolve("examples/pin-glitch/naive.yaml")).campaign().run();
    result.save(folder.resolve("results.tsv"));
    String html = text(HtmlReport.of(CampaignResult.read(folder.resolve("results.tsv")), "pin"));
    assertThat(html)
        .isEqualTo(text(HtmlReport.of(result, "pin")))
        .containsSubsequence(
            ">Failed<", "Map of core.skip", "--replay 'core.skip reaches=check_pin+0x16'");
    assertThat(find("data-fault=\"([^\"]*)", html))
        .isEqualTo(result.findings().stream().map(run -> run.fault().toString()).toList());
  }
}
