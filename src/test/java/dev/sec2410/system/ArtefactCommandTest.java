package dev.sec2410.system;

import static dev.sec2410.system.Command.sec2410;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The options that look inside a run, on each command that has them. */
class ArtefactCommandTest {
  private static final Path CALLS = Checkout.image("tests/calls.elf");
  private static final Path NAIVE = Checkout.ROOT.resolve("examples/card-parity/naive.yaml");
  private static final List<String> OPTIONS =
      List.of(
          "vcd",
          "trace-instructions",
          "trace-registers",
          "lcov",
          "profile",
          "folded",
          "save-baseline",
          "html");

  @TempDir Path folder;

  /** Runs a command with each of the options, and its name and a suffix for a file. */
  private Command withEverything(String suffix, Object... command) {
    Stream<String> outputs =
        OPTIONS.stream().map(option -> "--" + option + "=" + folder.resolve(option + suffix));
    return sec2410(Stream.concat(Stream.of(command), outputs).toArray());
  }

  private String text(String name) throws IOException {
    return Files.readString(folder.resolve(name));
  }

  @Test
  void theyChangeNoCycleAndAreTheSameOnBothEngines() throws IOException {
    Path image = Checkout.image("hello-spi.elf");
    sec2410("run", image, "--report", folder.resolve("plain")).expect(0);
    for (String engine : List.of("unicorn", "jvm")) {
      Command run =
          withEverything(
              engine, "run", image, "--engine", engine, "--report", folder.resolve(engine));
      assertThat(run.expect(0).out()).isEqualTo("Hello from the SEC2410!\n");
      assertThat(text(engine)).isEqualTo(text("plain"));
    }
    for (String option : OPTIONS) {
      assertThat(folder.resolve(option + "jvm"))
          .isNotEmptyFile()
          .hasSameBinaryContentAs(folder.resolve(option + "unicorn"));
    }
  }

  @Test
  void aCrashLeavesThemAll() throws IOException {
    withEverything("", "run", Checkout.image("crash.elf")).expect(126);
    assertThat(text("trace-instructions")).contains("-- enter HardFault");
    assertThat(text("trace-registers")).contains("UART.LCR");
    assertThat(text("folded")).contains("main;uart_start ");
    assertThat(text("html")).contains("DEV_CLK_EN.UART_CLK_EN");
  }

  @Test
  void growthPastABaselineFailsTheRunAndNamesTheFunction() throws IOException {
    Path baseline = folder.resolve("cycles.tsv");
    sec2410("run", CALLS, "--save-baseline", baseline).expect(0);
    sec2410("run", CALLS, "--baseline", baseline, "--tolerance", "0").expect(0);
    Files.writeString(baseline, text("cycles.tsv").replace("pong\t100\t", "pong\t90\t"));
    sec2410("run", CALLS, "--baseline", baseline, "--tolerance", "11.2%").expect(0);
    Command grown =
        sec2410("run", CALLS, "--baseline", baseline, "--report", folder.resolve("json"));
    assertThat(grown.expect(1).err()).contains("more than 5%", "pong: from 90 to 100 cycles");
    assertThat(text("json")).contains("\"failed\"", "pong");

    Path scenario = scenario("calls.yaml", "expect: { exit: 0 }");
    assertThat(sec2410("test", scenario, "--baseline", baseline).expect(1).out())
        .contains("1 passed, 0 failed", "pong: from 90");
  }

  private Path scenario(String name, String step) throws IOException {
    Path file = folder.resolve("set").resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, "firmware: '" + CALLS + "'\nsteps:\n  - " + step + "\n");
  }

  @Test
  void scenariosHaveATraceEachAndShareTheRestForAnyNumberOfJobs() throws IOException {
    scenario("one.yaml", "expect: { exit: 0 }");
    scenario("more/one.yaml", "expect: { exit: 0 }");
    scenario("wrong.yaml", "expect: { exit: 3 }");
    for (int jobs : new int[] {1, 3}) {
      withEverything(jobs + "{name}", "test", folder.resolve("set"), "--jobs", jobs).expect(1);
    }
    for (String name : List.of("one", "one-2", "wrong")) {
      assertThat(text("trace-instructions3" + name)).contains("take_turns");
    }
    for (String option : List.of("lcov", "profile", "folded", "html")) {
      assertThat(text(option + "3{name}")).isEqualTo(text(option + "1{name}"));
    }
    assertThat(text("lcov1{name}")).contains("FNDA:150,pong\n");
    assertThat(text("folded1{name}")).contains(";ping;pong 300\n");
    assertThat(text("html1{name}")).contains("wrong.yaml:3");
    assertThat(sec2410("test", folder.resolve("set"), "--vcd", folder.resolve("x")).refusal())
        .contains("put {name} in the name");
  }

  @Test
  void firmwareWithoutLinesCostsOnlyItsCoverage() throws IOException {
    Path bare = scenario("bare.yaml", "expect: { exit: 0 }");
    Files.writeString(bare, Files.readString(bare).replace("calls.elf", "picolibc.elf"));
    withEverything("{name}", "test", bare, scenario("calls.yaml", "expect: { exit: 0 }"));
    assertThat(text("lcov{name}")).contains("FNDA:50,pong\n");
    Path xml = folder.resolve("xml");
    Command none =
        withEverything(
            "2{name}",
            "test",
            bare,
            Files.copy(bare, folder.resolve("copy.yaml")),
            "--junit-xml",
            xml);
    assertThat(none.expect(125).err()).contains("bare.yaml: --lcov: ", "no scenario's firmware");
    assertThat(List.of(xml, folder.resolve("html2{name}")))
        .allSatisfy(file -> assertThat(file).isNotEmptyFile());
  }

  @Test
  void aCampaignHasAReportAndItsReplayHasEverything() throws IOException {
    Path results = folder.resolve("results");
    Command campaign =
        sec2410(
            "campaign",
            NAIVE,
            "--sample",
            4,
            "--results",
            results,
            "--html",
            folder.resolve("map"));
    String fault = campaign.expect(1).out().replaceFirst("(?s).*?--replay '([^']*)'.*", "$1");
    assertThat(text("map")).contains(fault, "SC_IO");
    sec2410("campaign", "--merge", results, "--html", folder.resolve("merged")).expect(1);
    assertThat(text("merged")).contains(fault);

    Command replay = withEverything("", "campaign", NAIVE, "--replay", fault).expect(1);
    assertThat(replay.out()).isEqualTo(sec2410("campaign", NAIVE, "--replay", fault).out());
    assertThat(text("html")).contains(fault);
    assertThat(text("profile")).as("the set-up is left out").doesNotContain("uart_init");
    assertThat(sec2410("campaign", NAIVE, "--lcov", folder.resolve("x")).refusal())
        .contains("--replay");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--trace-blocks=UARP | --trace-blocks: ",
        "--trace-functions=mian | --trace-functions: no symbol 'mian'; did you mean main?",
        "--vcd-signals=UART_XT | --vcd-signals: ",
        "--fault=card.parody | --fault: ",
        "--until=nowhere | --until: ",
        "--tolerance=5 | --tolerance goes with --baseline",
        "--baseline=missing.tsv | missing.tsv: cannot read it",
        "--gdb=65536 | --gdb: "
      })
  void aMistakeLeavesOlderFilesAsTheyWere(String mistake, String cause) throws IOException {
    for (String option : OPTIONS) {
      Files.writeString(folder.resolve(option), "older");
    }
    assertThat(withEverything("", "run", CALLS, mistake).refusal()).contains(cause);
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files)
          .hasSameSizeAs(OPTIONS)
          .allSatisfy(file -> assertThat(file).hasContent("older"));
    }
  }

  @Test
  void noneReplacesAnInputOrAnother() throws IOException {
    Path image = Files.copy(CALLS, folder.resolve("calls.elf"));
    for (String option : OPTIONS) {
      assertThat(sec2410("run", image, "--" + option, image).refusal()).contains("it is an input");
    }
    assertThat(sec2410("run", image, "--folded", "-").refusal()).contains("only --profile takes");
    Path file = folder.resolve("x");
    assertThat(sec2410("run", image, "--vcd", file, "--report", file).refusal())
        .contains("two outputs");
  }
}
