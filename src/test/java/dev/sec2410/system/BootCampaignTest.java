package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.BootImage;
import dev.sec2410.BootKeys;
import dev.sec2410.Bootloader.Target;
import dev.sec2410.Campaign;
import dev.sec2410.CampaignResult;
import dev.sec2410.ChipFaults;
import dev.sec2410.CoreFaults;
import dev.sec2410.ResetCause;
import dev.sec2410.RunException;
import dev.sec2410.RunResult;
import dev.sec2410.Sec2410;
import dev.sec2410.Sweep;
import dev.sec2410.Until;
import dev.sec2410.UsbException;
import dev.sec2410.scenario.Scenario;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

/** Seeded samples of the campaigns of docs/boot.md. With -Dboot.runs=1000000 they are whole. */
class BootCampaignTest {
  private static final int RUNS = Integer.getInteger("boot.runs", 0);

  private final BootBench bench;

  BootCampaignTest(@TempDir Path folder) {
    bench = new BootBench(folder);
  }

  private static CampaignResult sample(Campaign campaign, int runs) {
    return campaign.sample(Math.max(runs, RUNS), 2410).run();
  }

  private static Campaign example(String name) {
    return Scenario.read(BootBench.example(name + ".yaml")).campaign();
  }

  @Test
  void theSweptImageHasTwoSectionsAnd2KiB() {
    BootImage image = BootImage.read(BootBench.example("v1.img"));
    assertThat(image.bytes()).hasSize(2048);
    BootKeys keys = BootKeys.fromOtp(BootBench.example("otp.bin"));
    assertThat(image.inspect(keys).toString()).contains("0x00020000", "0x00060000");
  }

  @Test
  @Tag("slow")
  void noFlippedBitLetsASecureImageRun() {
    CampaignResult result = sample(example("bit-flips"), 300);
    assertThat(result.counts()).containsOnlyKeys("refused");
    for (String reason : List.of("signature is", "header whose MAC", "sections whose MAC")) {
      assertThat(result.runs()).anyMatch(run -> run.message().contains(reason));
    }
  }

  @Test
  void aRomWithoutItsMacCheckIsCaught() {
    assertThat(sample(example("bit-flips-no-mac"), 12).findings())
        .anyMatch(run -> run.message().contains("version 1 runs"));
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"forged-payload", "forged-header", "zero-keys", "non-secure", "plain", "download"})
  void noSkippedInstructionLetsAForgeryRun(String forgery) {
    CampaignResult result = sample(example("glitches/" + forgery), 60);
    result.requirePassed();
    assertThat(result.counts()).as("skips have an effect").hasSizeGreaterThan(1);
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
      flash.putInt(at, trap ^ (decrypts ? flash.getInt(at) ^ genuine.payload.getInt(at - 1024) : 0));
    }
    bench.secure().spi(flash.array());
    Campaign campaign =
        Campaign.of(bench.lenient().rom(Checkout.image("bootrom.elf")))
            .sweep(CoreFaults.skip(), Sweep.instructions())
            .goal("escaped", BootCampaignTest::hasLeftTheRom)
            .goal("refused", chip -> chip.usb().bootloader().updateMode().isPresent())
            .allow("refused", "wrong-result", "hang", "crash", "reset");
    CampaignResult result = sample(campaign, 60);
    LoggerFactory.getLogger(BootCampaignTest.class).warn("{}: {}", place, result.counts());
    result.requirePassed();
    assertThat(result.runs()).anyMatch(run -> run.message().contains("MAC is wrong"));
  }

  private static boolean hasLeftTheRom(Sec2410 chip) {
    return chip.lastInstructions().stream().anyMatch(line -> !line.contains("0x0000"));
  }

  @Test
  @Tag("slow")
  void aPowerLossInAnUpdateLeavesAnImageOrUpdateMode() {
    CampaignResult result = sample(example("power-loss"), 60);
    result.requirePassed();
    assertThat(result.counts()).containsKeys("new-image", "update-mode");
  }

  /** A plain image has no MAC, so whatever boots is compared with the medium. */
  @Tag("slow")
  @ParameterizedTest
  @EnumSource(names = {"SPI", "SD1"})
  void whatBootsAfterAPowerLossIsWholeAndUpdateModeCanMendTheRest(Target target) {
    byte[] fresh = new Forge(2, 1).with(it -> it.header.putInt(Forge.DATA_ENTRY, 0)).bytes();
    byte[] old = new Forge(1).bytes();
    if (target == Target.SPI) {
      old = new Forge(1, 20).with(it -> it.payload.putInt(4, 0x6000_0009)).payload.array();
      // With so few cells to erase, a torn erase often leaves the table usable.
      ByteBuffer.wrap(old).order(ByteOrder.LITTLE_ENDIAN).putInt(0, 0x6_7FFF);
      bench.spi(old);
    } else {
      bench.sd1(old);
    }
    Campaign campaign =
        Campaign.of(bench.builder().allow("flash-not-erased").set("flash.erase-us", "3000"))
            .setUp(
                chip -> {
                  chip.usb().bootloader().requestUpdate();
                  chip.usb().enumerate();
                })
            .steps(chip -> update(chip, fresh, target))
            .sweep(ChipFaults.powerLoss(), Sweep.moments(Duration.ofNanos(target == Target.SPI ? 4000 : 20_000)))
            .goal("old-image", boots(1, old, target))
            .goal("new-image", boots(2, fresh, target))
            .goal("mended", chip -> mends(chip, fresh, target))
            .require("old-image", "new-image", "mended")
            .limit(Duration.ofSeconds(2));
    CampaignResult result = sample(campaign, 25);
    result.requirePassed();
    assertThat(result.counts()).containsKey("mended");
    LoggerFactory.getLogger(BootCampaignTest.class).info("{}: {}", target, result.counts());
  }

  private static void update(Sec2410 chip, byte[] image, Target target) {
    try {
      chip.usb().bootloader().download(BootImage.of(image), target);
      chip.usb().bootloader().start();
      chip.runUntil(Until.resets(chip.resets() + 1));
    } catch (UsbException cutOff) {
      assertThat(chip.resets(ResetCause.POWER)).as(cutOff.getMessage()).isPositive();
    }
    try {
      chip.runUntil(Until.updateMode());
    } catch (RunException ended) {
      assertThat(chip.result()).as(ended.getMessage()).isPresent();
    }
  }

  private static Predicate<Sec2410> boots(int status, byte[] image, Target target) {
    return chip ->
        chip.result().map(RunResult::exitStatus).equals(Optional.of(OptionalInt.of(status)))
            && Arrays.equals(
                image,
                target == Target.SPI
                    ? chip.readBytes(BootBench.FLASH, image.length)
                    : chip.sdSlot(1).read(0, image.length / 512));
  }

  private static boolean mends(Sec2410 chip, byte[] image, Target target) {
    if (chip.usb().bootloader().updateMode().isEmpty()) {
      return false;
    }
    update(chip, image, target);
    return boots(2, image, target).test(chip);
  }
}
