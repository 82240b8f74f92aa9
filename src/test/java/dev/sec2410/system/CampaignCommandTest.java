package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CampaignCommandTest {
  private static final Path LOCKS = Checkout.ROOT.resolve("examples/pin-glitch");
  private static final Path NAIVE = LOCKS.resolve("naive.yaml");
  private static final String STEPS = "setup: [run-until: main]\nsteps: [expect: { exit: 1 }]\n";

  @TempDir Path folder;

  private Path scenario(String rest) throws IOException {
    return Files.writeString(
        folder.resolve("my lock.yaml"), "firmware: " + LOCKS.resolve("naive.elf") + "\n" + rest);
  }

  private static Object[] words(String command) {
    return Pattern.compile("'([^']*)'|(\\S+)")
        .matcher(command)
        .results()
        .map(word -> word.group(1) != null ? word.group(1) : word.group(2))
        .skip(1)
        .toArray();
  }

  @Test
  void eachFindingPrintsTheCommandThatReplaysIt() throws IOException {
    Command run =
        Command.sec2410(
                "campaign",
                scenario(STEPS),
                "--fault",
                "core.skip",
                "--each",
                "instruction=check_pin",
                "--limit",
                "4us",
                "--allow",
                "hang")
            .expect(1);
    assertThat(run.err()).isEmpty();
    List<MatchResult> findings =
        Pattern.compile("(?ms)^([a-z-]+: core.skip .*?)\n  Replay: (sec2410 .*?)$")
            .matcher(run.out())
            .results()
            .toList();
    assertThat(findings).hasSizeGreaterThan(2);
    for (MatchResult finding : findings) {
      assertThat(finding.group(2)).contains("--limit 4us --allow hang");
      assertThat(Command.sec2410(words(finding.group(2))).expect(1).out())
          .startsWith(finding.group(1) + "\n\nThe chip at ")
          .contains("Last instructions");
    }
  }

  @Test
  void itPassesOnceEveryOutcomeIsAllowed() {
    assertThat(Command.sec2410("campaign", NAIVE).expect(1).out())
        .contains(" unlocked (not allowed)\n");
    assertThat(Command.sec2410("campaign", NAIVE, "--allow", "unlocked").expect(0).out())
        .endsWith(" unlocked\nPassed.\n");
  }

  @Test
  void shardsMergeToTheWhole() {
    String whole = Command.sec2410("campaign", NAIVE, "--jobs", 1).expect(1).out();
    Path one = folder.resolve("1.tsv");
    Path two = folder.resolve("2.tsv");
    Path both = folder.resolve("both.tsv");
    assertThat(Command.sec2410("campaign", NAIVE, "--shard", "1/2", "--results", one).out())
        .containsPattern("\\d+ runs of \\d+,");
    Command.sec2410("campaign", NAIVE, "--shard", "2/2", "--results", two);
    assertThat(Command.sec2410("campaign", "--merge", two, one, "--results", both).expect(1).out())
        .isEqualTo(whole);
    assertThat(Command.sec2410("campaign", "--merge", both).expect(1).out()).isEqualTo(whole);
    assertThat(Command.sec2410("campaign", "--merge", one).refusal())
        .contains("a shard is missing");
    assertThat(Command.sec2410("campaign", "--merge", one, two, "--results", one).refusal())
        .contains("overwritten");
  }

  @Test
  void theProgressBarGoesToStandardErrorAndIsWipedOut() {
    Command run =
        Command.sec2410("campaign", NAIVE, "--progress", "--sample", 12, "--allow", "unlocked")
            .expect(0);
    assertThat(run.err()).containsPattern("\rRuns 100% \\[=+\\] 12/12").matches("[^\n]*\r +\r");
    assertThat(run.out()).startsWith("12 runs");
  }

  @Test
  void aFileCanSweepSeveralFaultsAndRangesAndCompareMore() throws IOException {
    String campaign =
        """
        campaign:
          fault: [{ fault: core.memory-flip, address: entered_pin }, core.memory-flip address=entered_pin+1]
          each: [{ moments: 1 }, { bit: [1, 2, 3] }]
        """;
    assertThat(Command.sec2410("campaign", scenario(STEPS + campaign)).expect(0).out())
        .startsWith("6 runs");
    assertThat(
            Command.sec2410(
                    "campaign", scenario(STEPS + campaign + "  compare: [$otp, entered_pin]"))
                .expect(1)
                .out())
        .contains(
            "From byte 1, the 'entered_pin' has 35 31 39, and without the fault 37 31 39.",
            "6 wrong-result");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          { fault: core.skip, each: caracter } | :4:37: there is no range 'caracter'; did you mean character?
          { fault: core.skip, each: { instruction: check_pn } } | :4:39: no symbol 'check_pn'; did you mean check_pin?
          { fault: core.skp } | :4:20: there is no fault 'core.skp'
          { fault: core.skip, allow: [hung] } | :4:39: 'hung' is not known here; did you mean hang?
          { fault: core.skip, require: [hung] } | :4:41: 'hung' is not known here; did you mean hang?
          { fault: core.skip, require: [] } | :4:40: 'require' needs an outcome
          { fault: core.skip, require: hang, allow: crash } | :4:40: 'require' names the only outcomes that pass
          { fault: core.skip, compare: $spy } | :4:40: '$spy' is not known here; did you mean $spi?
          { fault: core.skip, goals: { hang: { exit: 0 } } } | :4:40: 'hang' cannot name a goal
          { fault: core.skip, each: { count: 5..1 } } | :4:39: the range 5..1 must have
          { fault: chip.bus-error, each: apdu } | :4:20: chip.bus-error: it needs 'address'
          { each: character } | :4:11: 'fault' is missing
          { fault: core.skip, each: apdu } | the range 'apdu' is empty
          """)
  void aMistakeGetsItsPlace(String campaign, String complaint) throws IOException {
    assertThat(Command.sec2410("campaign", scenario(STEPS + "campaign: " + campaign)).refusal())
        .contains(complaint);
  }

  @Test
  void aCampaignNeedsAFaultAndAScenarioThatPasses() throws IOException {
    assertThat(Command.sec2410("campaign", scenario(STEPS)).refusal())
        .contains("it has no 'campaign'");
    assertThat(
            Command.sec2410(
                    "campaign", scenario("steps: [expect: { exit: 0 }]"), "--fault", "core.skip")
                .refusal())
        .contains(
            "fault-free run fails",
            "my lock.yaml:2:9: expected an exit with status 0",
            "Its output ends with \"access denied\\n\".");
    assertThat(Command.sec2410("campaign", NAIVE, "--shard", "3/2").refusal())
        .contains("--shard: there is no shard 3 of 2");
  }
}
