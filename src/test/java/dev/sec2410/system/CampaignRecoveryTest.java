package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Campaigns on firmware that never ends, and so must be given time to start again. */
class CampaignRecoveryTest {
  /** The power is off for 10 ms, and the steps last 3. */
  private static final String SHORT =
      """
      firmware: button.elf
      setup: [expect: { console: button ready }, wait: 1ms]
      steps: [wait: 3ms]
      campaign:
        fault: chip.power-loss off=10ms
        each: { moment: 1ms }
      """;

  private final ScenarioFolder folder;

  CampaignRecoveryTest(@TempDir Path root) {
    folder = new ScenarioFolder(root);
  }

  private Command campaign(String text, Object... options) {
    Object[] arguments = Served.run(folder.write("s.yaml", text), options);
    arguments[0] = "campaign";
    return Command.sec2410(arguments);
  }

  @Test
  void aChipThatIsStillWithoutPowerHasNotRecovered() {
    assertThat(campaign(SHORT, "--ignore-console").expect(1).out())
        .contains("still in reset or without power", "--ignore-console --replay")
        .contains("3 wrong-result (not allowed)");
  }

  @Test
  void theTimeToSettleIsNotSwept() {
    assertThat(campaign(SHORT, "--ignore-console", "--settle", "20ms").expect(0).out())
        .startsWith("3 runs, against a fault-free one of 23.0")
        .contains("3 recovered");
  }

  @Test
  void aGoalLooksOnlyAtWhatFollowsTheSetUp() {
    String goals =
        """
          settle: 20ms
          goals: { started-again: { console: button ready } }
          require: started-again
        """;
    assertThat(campaign(SHORT + goals).expect(0).out()).contains("3 started-again");
  }

  @Test
  void otherRangesCanBeGivenForTheFilesFault() {
    assertThat(campaign(SHORT, "--each", "moments=2").expect(1).out()).contains("\n2 runs");
    for (String mistake : new String[] {"moments=2ms", "moment=2"}) {
      assertThat(campaign(SHORT, "--each", mistake).refusal()).contains("'moments' a count");
    }
  }

  /** The first write is the erase, which has done no harm as it begins. */
  @Test
  void aFindingTellsWhereItsFaultStruck() {
    Path naive = Checkout.ROOT.resolve("examples/flash-update/naive.yaml");
    String report = Command.sec2410("campaign", naive, "--each", "flash.write").expect(1).out();
    assertThat(report.split("\n\n")[0])
        .containsSubsequence(
            "no valid record", "The fault struck while", "at spi_flash_write", "at slot_write");
  }

  @Test
  void theEndOfAWaitOrOfTheSettlingIsNoStopInADebugger() throws Exception {
    Object[] replay = {
      "campaign", folder.write("s.yaml", SHORT), "--settle=20ms", "--replay=chip.reset", "--gdb=0"
    };
    try (Served run = new Served(InputStream.nullInputStream(), replay);
        GdbClient gdb = run.debug()) {
      assertThat(gdb.ask("c")).as("SIGABRT, for the finding").startsWith("T06");
      assertThat(gdb.printed()).contains("wrong-result: chip.reset");
      gdb.order("D");
      run.result().expect(1);
    }
  }

  /** The firmware counts down from 300,000 in a loop of four instructions. */
  @Test
  @Tag("slow")
  @Tag("any-engine")
  void aSampleCanBeTakenOfMoreRunsThanACampaignMakes() throws IOException {
    Thumb code = new Thumb(0).set(4, 300_000).op(0x4061, 0x4349, 0x3C01, 0xD1FB).exit(0);
    String busy =
        "{ firmware: '"
            + code.save(folder.root())
            + "', engine: jvm, steps: [expect: { exit: 0 }], campaign: { fault: core.skip, each:"
            + " instruction } }";
    assertThat(campaign(busy).refusal()).contains("more than 1,000,000 runs; take a sample");
    assertThat(campaign(busy, "--sample", 2).out()).contains("2 runs");
  }
}
