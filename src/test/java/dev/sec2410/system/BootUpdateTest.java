package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sec2410.Board;
import dev.sec2410.BootImage;
import dev.sec2410.Bootloader.Target;
import dev.sec2410.Diagnostic;
import dev.sec2410.Fault;
import dev.sec2410.SdCard;
import dev.sec2410.Sec2410;
import dev.sec2410.Until;
import dev.sec2410.UsbException;
import dev.sec2410.UsbHost;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The boot ROM's firmware update mode. */
@Tag("slow")
class BootUpdateTest {
  private static final int DNLOAD = 1;
  private static final int CLRSTATUS = 4;
  private static final int ABORT = 6;

  private final BootBench bench;

  BootUpdateTest(@TempDir Path folder) {
    bench = new BootBench(folder);
  }

  private static void download(Sec2410 chip, byte[] image, Target target) {
    chip.usb().bootloader().download(BootImage.of(image), target);
  }

  private static int start(Sec2410 chip) {
    chip.usb().bootloader().endUpdate();
    return BootBench.statusOf(chip.run());
  }

  private static void assertRefused(Sec2410 chip, byte[] image, Target target, String reason) {
    assertThatThrownBy(() -> download(chip, image, target))
        .isInstanceOf(UsbException.class)
        .hasMessageStartingWith("COMMAND_FAILED")
        .hasMessageContaining(reason);
  }

  @ParameterizedTest
  @EnumSource(Target.class)
  void aBlankChipTakesAnImageAndStartsIt(Target target) {
    byte[] image = new Forge(8, 8).secure().bytes();
    try (Sec2410 chip = bench.secure().sd1(new byte[0]).sd2(new byte[0]).builder().build()) {
      download(chip, image, target);

      assertThat(chip.diagnostics()).extracting(Diagnostic::name).containsOnly("boot-update-mode");
      assertThat(start(chip)).isEqualTo(8);
      assertThat(chip.resets()).isEqualTo(target == Target.RAM ? 0 : 1);
      assertThat(chip.usb().bootloader().updateMode()).isEmpty();
      Map<Target, byte[]> media =
          Map.of(
              Target.SPI, chip.readBytes(BootBench.FLASH, image.length),
              Target.SD1, chip.sdSlot(1).read(0, 10),
              Target.SD2, chip.sdSlot(2).read(0, 10));
      media.forEach(
          (medium, held) -> assertThat(Arrays.equals(held, image)).isEqualTo(medium == target));
    }
  }

  @Test
  void itWorksAtFullSpeedAndOnHsic() {
    for (Board board : List.of(Board.SEC2410, Board.SEC4410)) {
      try (Sec2410 chip = Sec2410.builder(board).strict().build()) {
        chip.usb().offer(board == Board.SEC2410 ? UsbHost.Speed.FULL : UsbHost.Speed.HIGH);
        download(chip, new Forge(8).inPlace().bytes(), Target.SPI);
        assertThat(start(chip)).isEqualTo(8);
      }
    }
  }

  @Test
  void aRequestKeepsTheImageFromBootingJustOnce() {
    try (Sec2410 chip = bench.spi(new Forge(5).bytes()).builder().build()) {
      chip.usb().bootloader().requestUpdate();
      chip.runUntil(Until.updateMode());
      assertThat(chip.usb().bootloader().updateMode())
          .hasValue("Update mode was requested, so no source was tried.");
      assertThat(start(chip)).isEqualTo(5);
      assertThat(chip.diagnostics()).isEmpty();
    }
  }

  @Test
  void firmwareRequestsAnUpdateAndItsSuccessorUsesTheUsb() {
    try (Sec2410 chip =
        bench.spi(BootImage.pack(Checkout.image("update.elf")).bytes()).builder().build()) {
      UsbHost usb = chip.usb();
      for (int round = 0; round < 2; round++) {
        usb.plug();
        chip.runUntil(Until.console("ready"));
        assertThat(usb.device().product()).isEqualTo("SEC2410 update example");
        usb.controlOut(0x21, 0, 1000, 0);
        usb.bootloader().download(BootImage.pack(Checkout.image("update.elf")), Target.RAM);
        usb.bootloader().endUpdate();
        assertThat(usb.bootloader().updateMode()).isEmpty();
      }
    }
  }

  @Test
  void aRequestWithoutAHostFailsTheRun() {
    try (Sec2410 chip = bench.spi(new Forge(5).bytes()).builder().build()) {
      chip.usb().bootloader().requestUpdate();
      chip.usb().unplug();
      assertThat(chip.run().message()).contains("Update mode was requested", "No USB host");
    }
  }

  @Test
  void withAHostTheRunGoesOnAndSaysWhyItWaits() {
    Command run = Command.sec2410("run", "--usb", "high", "--max-time", "5ms").expect(124);
    assertThat(run.err()).contains("in update mode", "The SPI flash is erased", "SD2 has no card");
  }

  @Test
  void nothingIsErasedForAnImageWhoseHeaderDoesNotPass() {
    byte[] old = new Forge(5).secure().bytes();
    try (Sec2410 chip = bench.secure().spi(old).builder().build()) {
      chip.usb().bootloader().requestUpdate();
      assertRefused(chip, new Forge(1).bytes(), Target.SPI, "non-secure image");
      assertRefused(chip, new Forge(1).bytes(), Target.RAM, "non-secure image");
      assertRefused(
          chip, new Forge(1).secure(Forge.MAC_KEY, Forge.AES_KEY).bytes(), Target.SPI, "MAC key");
      assertRefused(chip, new byte[2048], Target.SPI, "String ID");
      assertRefused(chip, Arrays.copyOf(old, 1000), Target.SPI, "ends before");
      assertRefused(chip, old, Target.SD1, "has no card");
      Forge late = new Forge(1).secure().with(it -> it.descriptor.putInt(36, 2));
      assertRefused(chip, late.bytes(), Target.SPI, "region that does not fit");
      assertThat(start(chip)).isEqualTo(5);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"SPI", "SD1", "RAM"})
  void aPayloadThatIsWrongShortOrLongNeverRuns(Target target) {
    byte[] image = new Forge(1).secure().bytes();
    byte[] forged = image.clone();
    forged[2047] ^= 1;
    try (Sec2410 chip = bench.secure().sd1(new byte[0]).builder().build()) {
      assertRefused(chip, Arrays.copyOf(image, 2047), target, "ends before");
      assertRefused(chip, Arrays.copyOf(image, 2049), target, "goes on after");
      download(chip, image, target);
      assertRefused(chip, forged, target, "load sections whose MAC is wrong");
      chip.usb().bootloader().endUpdate();
      chip.runUntil(Until.updateMode());
      assertThat(chip.readBytes(Forge.CODE, 24)).containsOnly(0);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"flash.failed-program", "flash.failed-erase", "flash.torn-erase"})
  void aWriteThatFailsIsReportedAndAnotherTryMendsIt(String fault) {
    try (Sec2410 chip = bench.spi(new Forge(5).bytes()).builder().build()) {
      chip.usb().bootloader().requestUpdate();
      chip.inject(Fault.parse(fault));
      assertRefused(chip, new Forge(6).bytes(), Target.SPI, "could not be written");
      download(chip, new Forge(6).bytes(), Target.SPI);
      assertThat(start(chip)).isEqualTo(6);
    }
  }

  @Test
  void aProtectedCardIsLeftAlone() {
    try (Sec2410 chip = bench.builder().sd2(SdCard.blank(1 << 20).withWriteProtection()).build()) {
      assertRefused(chip, new Forge(1).bytes(), Target.SD2, "write-protected");
      assertThat(chip.sdSlot(2).read(0, 4)).containsOnly(0);
    }
  }

  @Test
  void theFlashKeepsWhatLiesBehindTheImageAndIsProtectedAgain() {
    byte[] flash = Arrays.copyOf(new Forge(5).bytes(), 0x1004);
    flash[0x1003] = 42;
    try (Sec2410 chip = bench.spi(flash).builder().rom(Checkout.image("bootrom.elf")).build()) {
      chip.usb().bootloader().requestUpdate();
      download(chip, new Forge(6).bytes(), Target.SPI);
      assertThat(chip.read8(BootBench.FLASH + 0x1003)).isEqualTo(42);
      chip.write("CLK.DEV_CLK_EN", chip.read("CLK.DEV_CLK_EN") | 1 << 10);
      assertThat(chip.call("spi_flash_status").value()).isEqualTo(0x1C);
    }
  }

  @Test
  void aResetInTheMiddleOfAWriteIsMendedByAnotherDownload() {
    try (Sec2410 chip = bench.builder().build()) {
      chip.inject(Fault.parse("chip.reset flash.write=30"));
      assertThatThrownBy(() -> download(chip, new Forge(6).bytes(), Target.SPI))
          .isInstanceOf(UsbException.class);
      download(chip, new Forge(6).bytes(), Target.SPI);
      assertThat(start(chip)).isEqualTo(6);
    }
  }

  /** bStatus and bState. */
  private static String status(UsbHost usb) {
    byte[] status = usb.controlIn(0xA1, 3, 0, 3, 6);
    return status[0] + " " + status[4];
  }

  private static void assertStalls(UsbHost usb, Runnable request) {
    assertThatThrownBy(request::run).hasMessageStartingWith("STALLED");
    assertThat(status(usb)).as("errSTALLEDPKT and dfuERROR").isEqualTo("15 10");
    usb.controlOut(0x21, CLRSTATUS, 0, 3);
    assertThat(status(usb)).isEqualTo("0 2");
  }

  /** DFU 1.1, appendix A. */
  @Test
  void theStatesAreThoseOfDfu() {
    byte[] image = new Forge(9).bytes();
    try (Sec2410 chip = bench.builder().build()) {
      UsbHost usb = chip.usb();
      assertThat(HexFormat.of().formatHex(usb.enumerate().configurationDescriptor()))
          .endsWith("0904030000fe010207" + "09210de80300011001");
      usb.controlOut(0x01, 11, 0, 3); // SET_INTERFACE
      assertStalls(usb, () -> usb.controlOut(0x21, DNLOAD, 0, 3));
      assertStalls(usb, () -> usb.controlIn(0xA1, 2, 0, 3, 256));
      assertStalls(usb, () -> usb.controlOut(0x21, CLRSTATUS, 0, 3));
      usb.controlOut(0x21, DNLOAD, 0, 3, new byte[1]);
      assertThat(usb.controlIn(0xA1, 5, 0, 3, 1)).as("dfuDNLOAD-SYNC").containsExactly(3);
      assertStalls(usb, () -> usb.controlOut(0x21, DNLOAD, 1, 3, new byte[1]));
      usb.controlOut(0x21, DNLOAD, 0, 3, new byte[1]);
      assertThat(status(usb)).isEqualTo("0 5");
      assertStalls(usb, () -> usb.controlOut(0x21, DNLOAD, 1, 0, new byte[1]));
      usb.controlOut(0x21, DNLOAD, 0, 3, new byte[1]);
      assertThat(status(usb)).isEqualTo("0 5");
      usb.controlOut(0x21, ABORT, 0, 3);

      for (int at = 0; at < image.length; at += 100) {
        usb.controlOut(
            0x21, DNLOAD, at / 100, 3, Arrays.copyOfRange(image, at, Math.min(at + 100, 2048)));
        assertThat(status(usb)).isEqualTo("0 5");
      }
      usb.controlOut(0x21, DNLOAD, 21, 3);
      assertThat(usb.controlIn(0xA1, 5, 0, 3, 1)).as("dfuMANIFEST-SYNC").containsExactly(6);
      assertThat(status(usb)).isEqualTo("0 2");
      assertThat(usb.controlIn(0xC1, 0, 0, 3, 5)).as("the report").containsExactly(1, 7, 7, 0, 0);
      assertThatThrownBy(usb::reset).hasMessageStartingWith("FIRMWARE_ENDED");
      assertThat(BootBench.statusOf(chip.run())).isEqualTo(9);
    }
  }

  @Test
  void aDownloadToRunningFirmwareSaysThatItIsNotInUpdateMode() {
    try (Sec2410 chip =
        bench
            .spi(BootImage.pack(Checkout.image("update.elf")).bytes())
            .builder()
            .limit(Duration.ofMillis(20))
            .build()) {
      assertThatThrownBy(() -> download(chip, new Forge(1).bytes(), Target.SPI))
          .hasMessageStartingWith("TIMEOUT: The boot ROM has not entered update mode");
    }
  }

  @Test
  void firmwareThatReplacesTheRomHasNoBootloader() {
    try (Sec2410 chip = Checkout.builder("hello.elf").build()) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> chip.usb().bootloader())
          .withMessageContaining("does not start in the boot ROM");
    }
  }
}
