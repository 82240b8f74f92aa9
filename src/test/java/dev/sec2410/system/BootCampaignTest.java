package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.BootImage;
import dev.sec2410.BootKeys;
import dev.sec2410.Campaign;
import dev.sec2410.CampaignResult;
import dev.sec2410.CoreFaults;
import dev.sec2410.Engine;
import dev.sec2410.Sec2410;
import dev.sec2410.Sweep;
import dev.sec2410.scenario.Scenario;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded samples of the campaigns of docs/boot.md. With -Dboot.runs=1000000 they are whole. */
@Tag("any-engine")
class BootCampaignTest {
  private static final int RUNS = Integer.getInteger("boot.runs", 0);

  private final BootBench bench;

  BootCampaignTest(@TempDir Path folder) {
    bench = new BootBench(folder);
  }

  static CampaignResult sample(Campaign campaign, int runs) {
    return campaign.sample(Math.max(runs, RUNS), 2410).run();
  }

  private static Campaign example(String name) {
    return Scenario.read(BootBench.example(name + ".yaml")).campaign();
  }

  @Test
  void theSweptImageHasTwoSectionsAnd2KiB() {
    BootImage image = BootImage.read(BootBench.example("v1.img"));
    assertThat(image.bytes()).hasSize(2048);
    BootKeys keys = BootKeys.readOtp(BootBench.example("otp.bin"));
    assertThat(image.inspect(keys).toString()).contains("0x00020000", "0x00060000");
  }

  @Test
  @Tag("slow")
  void noFlippedBitLetsASecureImageRun() {
    assertThat(sample(example("bit-flips"), 300).counts()).containsOnlyKeys("refused");
  }

  @Test
  void aRomWithoutItsMacCheckIsCaught() {
    assertThat(sample(example("bit-flips-no-mac"), 12).findings())
        .anyMatch(run -> run.message().contains("version 1 runs"));
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(
      strings = {"forged-payload", "forged-header", "zero-keys", "non-secure", "plain", "download"})
  void noSkippedInstructionLetsAForgeryRun(String forgery) {
    CampaignResult result = sample(example("glitches/" + forgery), 60);
    result.requirePassed();
    assertThat(result.counts()).containsKey("refused");
  }

  /** Every instruction of the decisions, which a sample would seldom hit. */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "plain, bootrom_start",
    "forged-header, 'authenticate_header,image_take_header'",
    "forged-payload, 'compare_macs,image_finish'"
  })
  void noSkippedDecisionLetsAForgeryRun(String forgery, String functions) {
    Command.sec2410(
            "campaign",
            BootBench.example("glitches/" + forgery + ".yaml"),
            "--fault",
            "core.skip",
            "--each",
            "instruction=" + functions)
        .expect(0);
  }

  /**
   * A skipped change of SP makes a function return to whatever is on the stack. So these images
   * hold, wherever a forger can put it, the address of code that the forger has put in the flash.
   */
  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"header", "stored payload", "decrypted payload"})
  void noSkippedInstructionLeadsToAnAddressOfTheForgers(String place) {
    int trap = BootBench.FLASH + 2048 + 9;
    Forge genuine = new Forge(1).secure();
    for (int at = 20; at < 496; at += 4) {
      if (at < 32 || at > 40) {
        genuine.descriptor.putInt(at, trap);
      }
    }
    ByteBuffer flash = ByteBuffer.allocate(3072).order(ByteOrder.LITTLE_ENDIAN);
    flash.put(genuine.signedWith(trap).bytes()).put(new Forge(66).payload.array());
    for (int at = place.equals("header") ? 520 : 1024; at < 2048; at += 4) {
      boolean decrypts = place.equals("decrypted payload");
      flash.putInt(
          at, trap ^ (decrypts ? flash.getInt(at) ^ genuine.payload.getInt(at - 1024) : 0));
    }
    bench.secure().spi(flash.array());
    sample(skipping(Sweep.instructions()), 40).requirePassed();
    // Without its push, this leaf returns by its caller's frame, whichever that is.
    skipping(Sweep.parse("reaches=memset")).run().requirePassed();
    assertThat(bench.failure()).contains("MAC is wrong");
  }

  private Campaign skipping(Sweep range) {
    return Campaign.of(bench.lenient().engine(Engine.JVM).rom(Checkout.image("bootrom.elf")))
        .sweep(CoreFaults.skip(), range)
        .goal("escaped", BootCampaignTest::hasLeftTheRom)
        .goal("refused", chip -> chip.usb().bootloader().updateMode().isPresent())
        .allow("refused", "wrong-result", "hang", "crash", "reset");
  }

  /** Whether it has jumped to the trap, or has executed from any memory that a forger can fill. */
  private static boolean hasLeftTheRom(Sec2410 chip) {
    return chip.position().contains("0x60000808")
        || chip.lastInstructions().stream()
            .anyMatch(line -> line.matches(".*0x(000[23]|2000|60)\\p{XDigit}+\\)?: .*"));
  }

  @Test
  @Tag("slow")
  void aPowerLossInAnUpdateLeavesAnImageOrUpdateMode() {
    CampaignResult result = sample(example("power-loss"), 30);
    result.requirePassed();
    assertThat(result.counts()).containsKeys("new-image", "update-mode");
  }
}
