package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.sec2410.Campaign;
import dev.sec2410.CoreFaults;
import dev.sec2410.Sec2410;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Campaigns from power-on that require the boot ROM to refuse a damaged flash. */
class CampaignRequireTest {
  /** Byte 3 is the top of the stack pointer, and nothing reads byte 2047. */
  private static final String TWO_FLIPS =
      "fault: flash.bit-flip, each: { address: [3, 2047], bit: 7 }";

  @TempDir Path folder;

  @BeforeEach
  void writeTheImage() throws IOException {
    byte[] image = new Thumb(0x6000_0000).exit(0).bytes();
    Files.write(folder.resolve("flash.bin"), Arrays.copyOf(image, 2048));
  }

  private Path scenario(String expectation, String campaign) throws IOException {
    return Files.writeString(
        folder.resolve("boot.yaml"),
        "spi: flash.bin\nsteps: [expect: { "
            + expectation
            + " }]\ncampaign: { limit: 5s, goals: { refused: { failure: true } }, "
            + campaign
            + " }\n");
  }

  @Test
  void anUnaffectedRunIsAFindingInEveryReportAndAfterAMerge() throws IOException {
    Path file = scenario("exit: 0", TWO_FLIPS + ", require: refused");
    Path one = folder.resolve("1.tsv");
    Path two = folder.resolve("2.tsv");
    Path html = folder.resolve("map.html");
    Command.sec2410("campaign", file, "--shard", "1/2", "--results", one).expect(0);
    Command.sec2410("campaign", file, "--shard", "2/2", "--results", two).expect(1);
    assertThat(Command.sec2410("campaign", "--merge", one, two, "--html", html).expect(1).out())
        .startsWith("unaffected: flash.bit-flip address=2047 bit=7\n  The firmware exited")
        .endsWith(" 1 unaffected (not allowed)\n        1 refused\nFailed, with 1 finding.\n");
    assertThat(Files.readString(html))
        .contains(
            "Outcomes that are not allowed: 1 unaffected.",
            "\"cell unaffected finding\"",
            "\"cell goal\"");

    Command.sec2410("campaign", file, "--shard", "2/2", "--results", two, "--allow", "unaffected")
        .expect(0);
    assertThat(Command.sec2410("campaign", "--merge", one, two).refusal())
        .contains("not of one campaign");
  }

  @Test
  void theOptionTakesThePlaceOfWhatTheFileAllowsAndIsPartOfAReplay() throws IOException {
    Path file = scenario("exit: 0", TWO_FLIPS + ", allow: refused");
    assertThat(Command.sec2410("campaign", file, "--require", "unaffected").expect(1).out())
        .contains(
            "--require unaffected --replay 'flash.bit-flip address=3 bit=7'",
            " 1 unaffected\n        1 refused (not allowed)\n");
    assertThat(Command.sec2410("campaign", file, "--require", "hang", "--allow", "crash").refusal())
        .contains("--require names the only outcomes that pass");
    assertThat(Command.sec2410("campaign", "--merge", file, "--require", "hang").refusal())
        .contains("--merge does not go with");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Campaign.of(Sec2410.builder()).require())
        .withMessageContaining("needs an outcome");
  }

  @Test
  void everyBitOfAnImageIsARange() throws IOException {
    Path file = scenario("exit: 0", "fault: flash.bit-flip, each: { address: 0..2047, bit: 0..7 }");
    assertThat(Command.sec2410("campaign", file, "--shard", "16384/16384").expect(0).out())
        .startsWith("1 run of 16,384,")
        .contains(" 1 unaffected\n");
  }

  @Test
  void theFaultFreeBootMayFailOnlyIfThatIsAGoalThatPasses() throws IOException {
    Files.write(folder.resolve("flash.bin"), new Thumb(0x6000_0000, 0x8006_8000).exit(0).bytes());
    String repair = "fault: flash.bit-flip address=3, each: { bit: 6..7 }";
    assertThat(Command.sec2410("campaign", scenario("failure: true", repair)).refusal())
        .contains("the fault-free run reaches the goal 'refused' already, which does not pass");
    assertThat(
            Command.sec2410("campaign", scenario("failure: true", repair + ", require: refused"))
                .expect(1)
                .out())
        .startsWith("wrong-result: flash.bit-flip address=3 bit=7\n")
        .contains(" 1 refused\n");
    assertThatIllegalArgumentException()
        .isThrownBy(Campaign.of(Sec2410.builder()).sweep(CoreFaults.skip()).allow("crash")::run)
        .withMessageContaining("the campaign's fault-free run fails: The boot failed");
  }

  @Test
  void theBootRomsInstructionsGoByTheirAddresses() throws IOException {
    Path file = scenario("exit: 0", "fault: core.skip, each: instruction, require: not-fired");
    String first;
    try (Sec2410 chip = Sec2410.builder().build()) {
      first = "core.skip reaches=0x%08X".formatted(chip.read32(4) & ~1);
    }
    assertThat(Command.sec2410("campaign", file, "--shard", "1/1000000").expect(1).out())
        .contains("--replay '" + first + "'");
    assertThat(Command.sec2410("campaign", file, "--replay", first).expect(1).out())
        .contains(": " + first + "\n")
        .doesNotContain("not-fired");
  }
}
