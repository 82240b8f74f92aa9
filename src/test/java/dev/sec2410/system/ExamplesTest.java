package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Campaign;
import dev.sec2410.CampaignResult;
import dev.sec2410.CardFaults;
import dev.sec2410.Sec2410;
import dev.sec2410.Until;
import dev.sec2410.scenario.Scenario;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What examples/ holds is as sound, and as flawed, as it says. */
class ExamplesTest {
  private static Path example(String name) {
    return Checkout.ROOT.resolve("examples/" + name);
  }

  private static CampaignResult campaign(String name) {
    return Scenario.read(example(name + ".yaml")).campaign().run();
  }

  @Test
  void withoutTheirCampaignsAllPass() {
    assertThat(Command.sec2410("test", example("")).expect(0).out())
        .endsWith("17 passed, 0 failed\n");
  }

  /** SELECT is 5 + 1 + 2 + 2 characters, and READ BINARY 5 + 1 + 5 + 2. */
  @Test
  void theSdkDriverRecoversFromAParityErrorAtEveryCharacter() {
    assertThat(campaign("card-parity/sdk").counts()).isEqualTo(Map.of("recovered", 10 + 13));
  }

  @Test
  void theNaiveDriverIsCaughtInBothDirections() {
    assertThat(campaign("card-parity/naive").findings())
        .extracting(CampaignResult.Run::fault)
        .contains(
            CardFaults.parityError().onCharacter(1), CardFaults.parityError().onCharacter(17));
  }

  @ParameterizedTest
  @ValueSource(strings = {"naive", "hardened"})
  void bothLocksOpenToTheRightPin(String lock) {
    try (Sec2410 chip =
        Sec2410.builder().firmware(example("pin-glitch/" + lock + ".elf")).build()) {
      chip.runUntil(Until.symbol("main"));
      chip.writeBytes("entered_pin", "2718".getBytes(US_ASCII));
      assertThat(chip.run().exitStatus()).hasValue(0);
      assertThat(chip.console()).isEqualTo("access granted\n");
    }
  }

  @Test
  void oneSkippedInstructionOpensTheNaiveLockAndNoneTheHardened() {
    assertThat(campaign("pin-glitch/naive").findings())
        .isNotEmpty()
        .allMatch(run -> run.outcome().equals("unlocked"));
    CampaignResult hardened = campaign("pin-glitch/hardened");
    hardened.requirePassed();
    assertThat(hardened.runs()).anyMatch(run -> run.fault().toString().contains("check_pin+"));
  }

  @Test
  void aPowerLossCanCostTheNaiveStoreItsRecordAndNeverTheSafeOne() {
    Campaign naive = Scenario.read(example("flash-update/naive.yaml")).campaign();
    CampaignResult.Run finding = naive.run().findings().get(0);
    naive.replay(
        finding.fault(),
        chip -> {},
        (run, chip) -> assertThat(chip.console()).isEqualTo("no valid record\n"));
    CampaignResult safe = campaign("flash-update/safe");
    assertThat(safe.counts()).containsOnlyKeys("recovered");
    assertThat(safe.runs()).hasSizeGreaterThan(50);
  }
}
