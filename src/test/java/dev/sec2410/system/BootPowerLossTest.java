package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.BootImage;
import dev.sec2410.Bootloader.Target;
import dev.sec2410.Campaign;
import dev.sec2410.CampaignResult;
import dev.sec2410.ChipFaults;
import dev.sec2410.Engine;
import dev.sec2410.ResetCause;
import dev.sec2410.RunException;
import dev.sec2410.RunResult;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Sweep;
import dev.sec2410.Until;
import dev.sec2410.UsbException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Updates over a plain image and on a card. A plain image has no MAC, so whatever boots after the
 * power loss is compared with the medium, byte by byte.
 */
@Tag("slow")
@Tag("any-engine")
class BootPowerLossTest {
  private static final byte[] NEW =
      new Forge(2, 1).with(it -> it.header.putInt(Forge.DATA_ENTRY, 0)).bytes();

  private final BootBench bench;

  BootPowerLossTest(@TempDir Path folder) {
    bench = new BootBench(folder);
  }

  private Campaign updating(Target target) {
    byte[] plain = new Forge(1, 20).payload.putInt(4, 0x6000_0009).array();
    byte[] old = target == Target.SPI ? plain : new Forge(1).bytes();
    Sec2410Builder builder = (target == Target.SPI ? bench.spi(old) : bench.sd1(old)).builder();
    return Campaign.of(
            builder
                .engine(Engine.JVM)
                .allow("flash-not-erased")
                .set("flash.erase-us", "3000")
                .set("flash.program-us", "10"))
        .setUp(
            chip -> {
              chip.usb().bootloader().requestUpdate();
              chip.usb().enumerate();
            })
        .steps(chip -> update(chip, target))
        .goal("old-image", boots(1, old, target))
        .goal("new-image", boots(2, NEW, target))
        .limit(Duration.ofSeconds(2));
  }

  @ParameterizedTest
  @EnumSource(names = {"SPI", "SD1"})
  void whatBootsIsWholeAndAnotherDownloadMendsTheRest(Target target) {
    Campaign campaign =
        updating(target)
            .sweep(ChipFaults.powerLoss(), Sweep.moments(Duration.ofNanos(20_000)))
            .goal("mended", chip -> mends(chip, target))
            .require("old-image", "new-image", "mended");
    CampaignResult result = BootCampaignTest.sample(campaign, target == Target.SPI ? 12 : 40);
    result.requirePassed();
    assertThat(result.counts()).containsKey("mended");
  }

  /** An erase that has only just begun damages the code, and often spares the vector table. */
  @Test
  void aPlainImageNeverBootsHalfErased() {
    CampaignResult result =
        updating(Target.SPI)
            .sweep(
                ChipFaults.powerLoss(),
                Sweep.values("flash.write", 1, 8),
                Sweep.values("after", "1us", "8us", "20us"))
            .goal("marked", chip -> chip.position().contains("an update began to erase"))
            .goal("update-mode", BootPowerLossTest::isInUpdateMode)
            .require("old-image", "new-image", "marked", "update-mode")
            .run();
    result.requirePassed();
    assertThat(result.counts()).containsKeys("marked", "update-mode");
  }

  private static void update(Sec2410 chip, Target target) {
    try {
      chip.usb().bootloader().download(BootImage.of(NEW), target);
      chip.usb().bootloader().endUpdate();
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

  private static boolean isInUpdateMode(Sec2410 chip) {
    return chip.usb().bootloader().updateMode().isPresent();
  }

  private static boolean mends(Sec2410 chip, Target target) {
    if (!isInUpdateMode(chip)) {
      return false;
    }
    update(chip, target);
    return boots(2, NEW, target).test(chip);
  }
}
