package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sec2410.CampaignResult;
import dev.sec2410.Fault;
import dev.sec2410.HtmlReport;
import dev.sec2410.Outcome;
import dev.sec2410.Sec2410;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The HTML report in headless Chromium. */
@Tag("interop")
@Tag("any-engine")
class HtmlReportInteropTest {
  private static final Pattern CYCLES = Pattern.compile("cycles ([\\d,]+) to ([\\d,]+)");

  @TempDir private static Path folder;
  private static Browser browser;
  private static Path card;
  private static Path opened;

  /** The cycles that the timeline says it shows, and its picture. */
  private record View(long from, long to, int picture) {
    long span() {
      return to - from;
    }
  }

  @BeforeAll
  static void start() throws IOException {
    card = folder.resolve("card.html");
    Command.sec2410(
            "test", Checkout.ROOT.resolve("examples/card-parity/retry.yaml"), "--html", card)
        .expect(0);
    browser = new Browser(folder);
  }

  @AfterAll
  static void quit() {
    if (browser != null) {
      browser.quit();
    }
  }

  @AfterEach
  void thePageHasRaisedNoErrorAndAskedForNothing() throws IOException {
    assertThat(browser.messages()).isEmpty();
    assertThat(browser.requests()).containsExactly(opened.toUri().toString());
  }

  private static void open(Path file) {
    opened = file;
    browser.open(file);
  }

  private static void open(HtmlReport report) {
    report.save(folder.resolve("report.html"));
    open(folder.resolve("report.html"));
  }

  private static View view() {
    Matcher cycles = CYCLES.matcher(browser.text("output"));
    assertThat(cycles.find()).isTrue();
    return new View(
        Long.parseLong(cycles.group(1).replace(",", "")),
        Long.parseLong(cycles.group(2).replace(",", "")),
        browser.evaluate("$('canvas').toDataURL()").asText().hashCode());
  }

  /** The tooltip at some pixels from the middle of a lane. */
  private static String tooltipOf(String lane, int x) {
    String name = "[title=\"" + lane + "\"]";
    String middle = "((box) => box.top + box.height / 2)($('%s').getBoundingClientRect())";
    int y = browser.evaluate(middle.formatted(name) + "-" + middle.formatted("canvas")).asInt();
    browser.hover("canvas", x, y);
    return browser.text(".tooltip");
  }

  /** A jump puts its time at a third of the width. */
  private static int justAfterCursor() {
    return 3 - browser.evaluate("$('canvas').clientWidth").asInt() / 6;
  }

  @Test
  void theTimelineZoomsAndMovesByButtonWheelDragAndKeys() {
    open(card);
    View whole = view();
    browser.click("//button[.='+']");
    View half = view();
    assertThat(half.span()).isCloseTo(whole.span() / 2, within(whole.span() / 50));
    browser.turnWheel("canvas", -200);
    View closer = view();
    assertThat(closer.span()).isLessThan(half.span() * 2 / 3);
    browser.drag("canvas", -300);
    View dragged = view();
    assertThat(dragged.from()).isGreaterThan(closer.from());
    assertThat(dragged.span()).isCloseTo(closer.span(), within(1L));
    browser.type("canvas", "+" + Browser.ARROW_RIGHT);
    View typed = view();
    assertThat(typed.span()).isCloseTo(dragged.span() / 2, within(1L));
    assertThat(typed.from()).isGreaterThan(dragged.from() + dragged.span() / 3);
    assertThat(List.of(whole, half, closer, dragged, typed))
        .extracting(View::picture)
        .doesNotHaveDuplicates();
    browser.type("canvas", "0");
    assertThat(view()).isEqualTo(whole);
  }

  @Test
  void aFaultAnApduAndAConsoleLineLeadToTheirPlacesWhereTooltipsTellOfThem() {
    open(card);
    browser.click(".troubles [data-at]");
    browser.settle();
    assertThat(tooltipOf("Injected faults", justAfterCursor())).contains("card.parity character=3");
    assertThat(tooltipOf("Characters", justAfterCursor())).contains("parity error");
    // A start bit.
    assertThat(tooltipOf("SC_IO", justAfterCursor())).startsWith("SC_IO\nlow\n");
    browser.click("//td[contains(., '00 B0')]");
    browser.settle();
    assertThat(tooltipOf("APDUs", justAfterCursor())).contains("00 B0 00 00 05", "6C 6F 90 00");
    browser.type(".console [tabindex]", Browser.ARROW_UP + Browser.ENTER);
    browser.settle();
    assertThat(tooltipOf("Console", justAfterCursor())).contains("card ready");
  }

  @Test
  void theFlameGraphZoomsOnAClickAndTheTableSorts() {
    open(card);
    String frame = "//button[.='transmit']";
    String share =
        "[...document.querySelectorAll('.frame')].find((f) => f.textContent === 'transmit')"
            + ".offsetWidth / $('.frames').offsetWidth";
    assertThat(browser.evaluate(share).asDouble()).isBetween(0.01, 0.5);
    browser.click(frame);
    assertThat(browser.evaluate(share).asDouble()).isOne();
    browser.settle();
    browser.hover(frame, 0, 0);
    assertThat(browser.text(".tooltip")).matches("transmit\ntotal: [\\d,]+ cycles.*\nself: .*");
    browser.type(frame, Browser.ESCAPE);
    assertThat(browser.evaluate(share).asDouble()).isLessThan(0.5);

    browser.click("//button[.='Total']");
    assertThat(browser.text(".functions td")).isEqualTo("Reset_Handler");
    browser.click("//button[.='Function']");
    browser.click("//button[.='Function']");
    assertThat(browser.text(".functions td")).isGreaterThan("t");
  }

  @Test
  void hostileOutputSymbolsAndNamesStayText() throws IOException {
    String markup = "</SCRIPT><!--<SCRIPT><IMG SRC=X ONERROR=A()>\"'&LT;";
    HtmlReport console = Reports.printing((markup + "\n\0\33[2J\377\n").getBytes(ISO_8859_1));
    HtmlReport symbols =
        Reports.of(Sec2410.builder().firmware(Reports.withHostileSymbol(folder)), Sec2410::run);
    open(HtmlReport.merge(markup, List.of(symbols, console.verdict(Outcome.FAILED, markup))));
    assertThat(browser.evaluate("document.title").asText()).isEqualTo("Failed: " + markup);
    assertThat(browser.text(".parts .why")).isEqualTo(markup);

    browser.click(".parts a");
    browser.settle();
    assertThat(browser.text("#page-1 .console")).contains(markup, "\\x00\\x1B[2J\\xFF");
    // With the whole run in view, the first line lies where its time says.
    double share = browser.evaluate("$('#page-1 [data-at]').dataset.at").asDouble() / view().to();
    int width = browser.evaluate("$('canvas').clientWidth").asInt();
    assertThat(tooltipOf("Console", (int) ((share - 0.5) * width) - 5)).contains(markup);

    browser.click("//a[.='Next']");
    browser.settle();
    assertThat(browser.text("#page-1")).isEmpty();
    assertThat(browser.text("#page-2 .frames")).contains(Reports.HOSTILE_SYMBOL);
    assertThat(browser.text("#page-2 .functions td")).startsWith(Reports.HOSTILE_SYMBOL);
    assertThat(browser.evaluate("$('#x, img')").isNull()).isTrue();
  }

  @Test
  void itsPolicyStopsAnyOtherScriptAndAnyRequest() {
    open(card);
    assertThat(
            browser
                .evaluate(
                    """
                    (() => {
                      const script = document.createElement('script');
                      script.textContent = 'document.title = "ran"';
                      document.body.append(script);
                      return fetch('data:,x').then(() => 'fetched', () => document.title);
                    })()
                    """)
                .asText())
        .startsWith("Passed: ");
    assertThat(String.join("\n", browser.messages()))
        .contains("script-src 'sha256-", "default-src 'none'");
  }

  @Test
  void aLongRunLoadsKeepsItsFaultExactAndSaysWhatItLeftOut() throws IOException {
    open(
        Reports.of(
            Sec2410.builder().spi(Checkout.image("rtos-spi.elf")),
            chip -> {
              chip.inject(Fault.parse("core.register-flip register=xpsr bit=27 at=6ms"));
              chip.run(Duration.ofSeconds(1));
            }));
    assertThat(Files.size(opened)).isLessThan(1 << 20);
    assertThat(tooltipOf("SPI_CLK", 0)).containsPattern("[\\d,]{9} edges left out");
    browser.click("//button[.='Next fault']");
    browser.type("canvas", "+".repeat(11));
    assertThat(tooltipOf("SPI_CLK", justAfterCursor())).containsPattern("^SPI_CLK\n(high|low)\n");
    browser.click("summary");
    assertThat(browser.text(".omissions"))
        .containsPattern("SPI_CLK: 3,\\d{3},\\d{3} of 3,\\d{3},\\d{3} edges")
        .doesNotContain("UART_TX", "Console");
  }

  @Test
  void aCampaignsCellShowsItsRunAndLeadsToItsReplay() {
    Path file = folder.resolve("campaign.html");
    Command.sec2410(
            "campaign", Checkout.ROOT.resolve("examples/pin-glitch/naive.yaml"), "--html", file)
        .expect(1);
    open(file);
    assertThat(browser.text(".legend")).contains("★ 4 unlocked", "H 1 hang");
    browser.click(".bands .hang");
    assertThat(browser.text(".run")).startsWith("H hang\ncore.skip reaches=");
    browser.type(".bands", Browser.ARROW_RIGHT);
    assertThat(browser.text(".run")).startsWith("W wrong-result");
    browser.click(".bands .finding");
    assertThat(browser.text(".run"))
        .contains(
            "unlocked, not allowed",
            "access granted",
            "--replay 'core.skip reaches=check_pin+0x16'");
    browser.click(".run a");
    browser.settle();
    assertThat(browser.text(":target .console")).contains("access granted");
  }

  @Test
  void theOneFindingAmongAMillionRunsIsOnTheMap() throws IOException {
    Path results = folder.resolve("results.tsv");
    try (Writer out = Files.newBufferedWriter(results)) {
      out.write("sec2410 campaign results\t1\ncampaign\tx\ntotal\t1000000\nfault-free cycles\t9\n");
      out.write("replay\tagain\nruns\t1000000\nrun\toutcome\tallowed\tcycles\tfault\tmessage\n");
      for (int run = 0; run < 1_000_000; run++) {
        out.write(run + 1 + (run == 654_321 ? "\tcrash\tno" : "\tunaffected\tyes"));
        out.write("\t9\tcore.register-flip cycle=" + run / 32 + " bit=" + run % 32 + "\t\n");
      }
      out.write("end\n");
    }
    open(HtmlReport.of(CampaignResult.read(results), "a million"));
    assertThat(Files.size(opened)).isLessThan(1 << 20);
    browser.click(".bands .unaffected");
    browser.click(".bands .finding");
    assertThat(browser.text(".run"))
        .contains("again 'core.register-flip cycle=20447 bit=17'", "runs, with 1 finding");
    browser.click("summary");
    assertThat(browser.text(".omissions")).contains("2,400 cells for 1,000,000 runs");
  }

  @Test
  void withoutScriptsACrashIsStillToldOnTheFirstScreen() {
    browser.devTools("Emulation.setScriptExecutionDisabled", Map.of("value", true));
    try {
      open(Reports.of(Checkout.builder("crash.elf"), Sec2410::run));
    } finally {
      browser.devTools("Emulation.setScriptExecutionDisabled", Map.of("value", false));
    }
    assertThat(browser.text(".verdict")).startsWith("Crashed").contains("UART.LCR", "crash.c:4");
    assertThat(browser.evaluate("$('.why').getBoundingClientRect().bottom").asInt())
        .isLessThan(400);
    assertThat(browser.text(".timeline")).contains("needs scripts");
  }

  @Test
  void itFollowsTheDarkSchemeAndFitsANarrowWindow() {
    open(card);
    String ground = "getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0]";
    View light = view();
    assertThat(browser.evaluate(ground).asInt()).isGreaterThan(200);
    try {
      Map<String, String> dark = Map.of("name", "prefers-color-scheme", "value", "dark");
      browser.devTools("Emulation.setEmulatedMedia", Map.of("features", List.of(dark)));
      browser.settle();
      assertThat(browser.evaluate(ground).asInt()).isLessThan(50);
      assertThat(view().picture()).isNotEqualTo(light.picture());
      browser.devTools(
          "Emulation.setDeviceMetricsOverride",
          Map.of("width", 380, "height", 700, "deviceScaleFactor", 1, "mobile", false));
      browser.settle();
      assertThat(browser.evaluate("document.documentElement.scrollWidth").asInt())
          .isLessThanOrEqualTo(380);
      assertThat(browser.evaluate("$('canvas').width").asInt()).isBetween(150, 380);
    } finally {
      browser.devTools("Emulation.clearDeviceMetricsOverride", Map.of());
      browser.devTools("Emulation.setEmulatedMedia", Map.of("features", List.of()));
    }
  }
}
