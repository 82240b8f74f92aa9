package dev.sec2410.system;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.sec2410.AesFaults;
import dev.sec2410.ChipFaults;
import dev.sec2410.Diagnostic;
import dev.sec2410.Fault;
import dev.sec2410.FlashFaults;
import dev.sec2410.InjectedFault;
import dev.sec2410.OtpFaults;
import dev.sec2410.Outcome;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Snapshot;
import dev.sec2410.SpiDevice;
import dev.sec2410.UartFaults;
import dev.sec2410.Until;
import dev.sec2410.VirtualCard;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.BitSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each fault of the UART, the flash, the OTP, the AES and the PLL, in the SDK's examples. */
class PeripheralFaultsTest {
  private static final int FLASH = 0x6000_0000;
  private static final int SECTOR = 0x600F_F000;

  private static Sec2410Builder strict(String image) {
    return Checkout.builder(image).strict();
  }

  private static Sec2410 flashExample() {
    return strict("flash.elf").set("flash.erase-us", "200").build();
  }

  /** Runs until the fault has fired. From there it runs on twice, cut differently, to one state. */
  private static void runThrough(Sec2410 chip, Fault fault, Duration afterwards) {
    InjectedFault injected = chip.inject(fault);
    while (injected.firings() == 0) {
      assertThat(chip.time()).as(injected.toString()).isLessThan(ofMillis(50));
      chip.runCycles(1000);
    }
    Snapshot middle = chip.snapshot();
    long end = chip.cycles() + afterwards.toNanos() * 60 / 1000;
    runTo(chip, end, Long.MAX_VALUE);
    Snapshot first = chip.snapshot();
    chip.restore(middle);
    runTo(chip, end, 997);
    assertThat(chip.snapshot().differences(first)).isEmpty();
  }

  private static void runTo(Sec2410 chip, long end, long stride) {
    while (chip.cycles() < end && chip.result().isEmpty()) {
      chip.runCycles(Math.min(stride, end - chip.cycles()));
    }
  }

  static Stream<Arguments> lineFaults() {
    return Stream.of(
        Arguments.of(UartFaults.parityError().with("bit", 1), "a`cdefghijklmnopqrs", 0),
        Arguments.of(UartFaults.framingError(), "ab\u00FFcdefghijklmnopqrs", 1),
        Arguments.of(UartFaults.lineBreak(), "ab\0cdefghijklmnopqrs", 2),
        Arguments.of(UartFaults.overrun(), "abcdefghijklmnoprs", 3));
  }

  /** With odd parity, which the extra 0xFF has. The driver's counts are in the order above. */
  @ParameterizedTest
  @MethodSource("lineFaults")
  void theUartDriverCountsEachLineFault(Fault fault, String echoed, int counter) {
    try (Sec2410 chip = strict("echo.elf").build()) {
      chip.runUntil(Until.console("ready\n"));
      chip.runFor(ofMillis(1));
      chip.write("UART.LCR", 0x0B);
      chip.sendInput("abcdefghijklmnopqrs");
      runThrough(chip, fault.onCharacter(2), ofMillis(6));
      assertThat(chip.uartBytes())
          .asString(StandardCharsets.ISO_8859_1)
          .isEqualTo("echo ready\n" + echoed);
      for (int i = 0; i < 4; i++) {
        assertThat(chip.read32(chip.addressOf("uart_error_counts") + 4 * i))
            .isEqualTo(i == counter ? 1 : 0);
      }
      assertThat(chip.result()).isEmpty();
    }
  }

  static Stream<Fault> spoiltWrites() {
    return Stream.of(
        FlashFaults.failedProgram().with("flash.write", 5),
        FlashFaults.tornProgram().with("flash.write", 5),
        FlashFaults.failedErase(),
        FlashFaults.tornErase().with("percent", 1));
  }

  /** The first erase has nothing to do, and the second is the fourth write. */
  @ParameterizedTest
  @MethodSource("spoiltWrites")
  void theFlashDriversReadBackCatchesASpoiltWrite(Fault fault) {
    try (Sec2410 chip = flashExample()) {
      runThrough(chip, fault, ofNanos(100_000));
      chip.runUntil(Until.console("42\nthe second function returns -1"));
    }
  }

  @Test
  void theFlashDriverWaitsForASlowErase() {
    try (Sec2410 chip = flashExample()) {
      chip.runUntil(Until.symbol("spi_flash_erase"));
      runThrough(chip, FlashFaults.stuckBusy().with("time", ofNanos(300_000)), ofNanos(400_000));
      assertThat(chip.position()).containsAnyOf("await_ready", "spi_");
      chip.runUntil(Until.console("returns 42"));
    }
  }

  @Test
  void aResetInAnEraseIsNotTheFirmwaresFault() {
    try (Sec2410 chip = flashExample()) {
      chip.inject(ChipFaults.reset().with("flash.write", 1).after(ofNanos(3000)));
      assertThat(chip.run().outcome()).as("nothing to boot").isEqualTo(Outcome.FAILED);
      assertThat(chip.result().orElseThrow().toString()).doesNotContain("strict");
      assertThat(chip.diagnostics()).extracting(Diagnostic::name).contains("flash-busy");
    }
  }

  @Test
  void theBootRomFindsNothingInAnAbsentFlash() {
    try (Sec2410 chip = flashExample()) {
      chip.inject(FlashFaults.absent());
      assertThat(chip.run().outcome()).isEqualTo(Outcome.FAILED);
      assertThat(chip.console()).isEmpty();
      chip.requireFaultsFired();
    }
  }

  /** The load, which makes the controller jump, comes after the fetch of the wrong bit. */
  @ParameterizedTest
  @CsvSource({"flash.read-error, 42", "flash.bit-flip, 43"})
  void aWrongBitIsExecutedInPlace(String name, int secondTime) {
    try (Sec2410 chip = flashExample()) {
      chip.runUntil(Until.symbol("main"));
      chip.write32(SECTOR, 0x202A_4940); // ldr r1, [pc, #256]; movs r0, #42
      chip.write32(SECTOR + 4, 0x4770); // bx lr
      assertThat(chip.call(SECTOR).value()).isEqualTo(42);
      chip.inject(Fault.parse(name).with("address", SECTOR + 2).with("bit", 0));
      Snapshot before = chip.snapshot();
      for (int run = 0; run < 2; run++) {
        chip.restore(before);
        assertThat(chip.call(SECTOR).value()).isEqualTo(43);
        assertThat(chip.call(SECTOR).value()).isEqualTo(secondTime);
      }
    }
  }

  /** The example reads "movs r0, #42" back once, before it calls it. */
  @Test
  void aWrongFetchInTheMiddleOfARunIsExecutedHoweverTheRunIsCut() {
    try (Sec2410 chip = flashExample()) {
      Fault fault = FlashFaults.readError().with("address", SECTOR).with("bit", 0);
      runThrough(chip, fault.onRead("0x600FF000", 1).after(ofNanos(3000)), ofNanos(200_000));
      chip.runUntil(Until.console("returns 43"));
    }
  }

  @Test
  void aWrongBitReachesDataInPlace() {
    try (Sec2410 chip = flashExample()) {
      chip.runUntil(Until.symbol("puts"));
      runThrough(
          chip,
          FlashFaults.readError().with("address", SECTOR + 0x101).with("bit", 5),
          ofMillis(1));
      chip.inject(FlashFaults.bitFlip().with("address", FLASH + 0xF_0000).with("bit", 7));
      assertThat(chip.run().outcome()).isEqualTo(Outcome.PASSED);
      assertThat(chip.console()).contains("this note was");
      assertThat(chip.read8(SECTOR + 0x101)).isEqualTo('T');
      assertThat(chip.spiImage()[0xF_0000]).isEqualTo((byte) 0x7F);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> chip.inject(FlashFaults.bitFlip().with("address", "ticks")))
          .withMessageContaining("ticks is not within the flash, 0x60000000 to 0x600FFFFF");
    }
  }

  @Test
  void aPowerLossTearsAnEraseAndTheFirmwareStartsOnAProtectedFlash() {
    try (Sec2410 chip = flashExample()) {
      chip.writeBytes(SECTOR, new byte[4096]);
      runThrough(
          chip, ChipFaults.powerLoss().with("flash.write", 1).after(ofNanos(50_000)), ofMillis(1));
      assertThat(BitSet.valueOf(chip.readBytes(SECTOR, 4096)).cardinality())
          .as("a quarter of 32,768")
          .isBetween(7800, 8600);
      chip.runUntil(Until.console("status 1C\nthe first function returns 42"));
    }
  }

  @Test
  void aUsersDeviceHearsAPowerLossAndAgainWhenItIsReplayed() {
    int[] heard = new int[1];
    class Device implements SpiDevice {
      private int losses;

      @Override
      public int transfer(int value, long cycle) {
        return NO_ANSWER;
      }

      @Override
      public void losePower(long cycle) {
        heard[0] = ++losses;
      }
    }

    try (Sec2410 chip = strict("hello.elf").spiDevice("GPIO7", Device::new).build()) {
      chip.inject(ChipFaults.powerLoss());
      Snapshot afterOne = chip.snapshot();
      chip.inject(ChipFaults.powerLoss());
      assertThat(heard[0]).isEqualTo(2);
      chip.restore(afterOne);
      assertThat(heard[0]).isOne();
    }
  }

  /** The example begins with 'S', 0x53, in row 0. */
  @Test
  void theOtpDriverRetriesAWeakCell() {
    try (Sec2410 chip = strict("otp.elf").build()) {
      runThrough(chip, OtpFaults.weakBit(0, 4), ofNanos(100_000));
      assertThat(chip.otpImage()[0]).isEqualTo((byte) 0x03);
      chip.runFor(ofMillis(2));
      assertThat(chip.otpImage()[0]).isEqualTo((byte) 0x53);
    }
  }

  @Test
  void theOtpDriverRefusesARowWithAStuckCell() {
    try (Sec2410 chip = strict("otp.elf").build()) {
      chip.inject(OtpFaults.stuckBit(0, 7, true));
      assertThat(chip.run().exitStatus()).hasValue(1);
      assertThat(chip.console()).startsWith("serial: result");
      assertThat(chip.otpImage()[0]).isZero();
    }
  }

  /** A pulse takes 200 us. */
  @Test
  void aPowerLossLeavesAnOtpRowHalfBurnt() {
    try (Sec2410 chip = strict("otp.elf").build()) {
      Fault loss = ChipFaults.powerLoss().with("otp.program", 1).after(ofNanos(350_000));
      runThrough(chip, loss, ofNanos(50_000));
      assertThat(chip.otpImage()[0]).isEqualTo((byte) 0x03);
    }
  }

  /** SP 800-38A, F.1.1 has 3ad77bb4 and f5d3d585. */
  @Test
  void theAesExampleNoticesAWrongBit() {
    try (Sec2410 chip = strict("aes.elf").build()) {
      runThrough(chip, AesFaults.bitFlip().onBlock(2).with("bit", 0), ofNanos(50_000));
      assertThat(chip.run().exitStatus()).hasValue(1);
      assertThat(chip.console()).contains("3ad77bb4", "f4d3d585", "failed: decryption");
    }
  }

  @Test
  void theAesDriverWaitsForAStalledEngine() {
    try (Sec2410 chip = strict("aes.elf").build()) {
      runThrough(chip, AesFaults.stall().with("cycles", 6000), ofNanos(50_000));
      assertThat(chip.position()).contains("aes_write");
      chip.runUntil(Until.console("ECB-128: 3ad77bb4"));
    }
  }

  @Test
  void withoutItsPllTheChipComesUpOnTheRingOscillatorAfterEachReset() {
    try (Sec2410 chip = strict("hello.elf").build()) {
      chip.inject(ChipFaults.pllUnlocked());
      for (int boot = 0; boot < 2; boot++) {
        assertThat(chip.run().outcome()).isEqualTo(Outcome.PASSED);
        assertThat(chip.clockHertz()).isEqualTo(15_000_000);
        assertThat(chip.read("CLK.CLOCK_CTL")).isEqualTo(0x06);
        chip.reset();
      }
    }
  }

  @Test
  void aCardClockThatFallsWithThePllIsNotTheFirmwaresFault() {
    try (Sec2410 chip =
        strict("smartcard.elf").card(VirtualCard::t0).set("ring-oscillator.mhz", "5").build()) {
      chip.inject(ChipFaults.pllUnlocked().onCharacter(2));
      assertThat(chip.run(Duration.ofMillis(120)).outcome()).isEqualTo(Outcome.LIMIT);
      assertThat(chip.diagnostics()).extracting(Diagnostic::name).contains("card-clock-rate");
    }
  }

  @Test
  void aPllThatSlipsInMidCharacterIsNotTheFirmwaresFault() {
    try (Sec2410 chip = strict("hello.elf").terminal("115200").build()) {
      Fault slip = ChipFaults.pllUnlocked().with("uart.output", 3).lasting(ofNanos(130_000));
      runThrough(chip, slip, ofNanos(300_000));
      assertThat(chip.clockHertz()).isEqualTo(60_000_000);
      assertThat(chip.run().outcome()).isEqualTo(Outcome.PASSED);
      assertThat(chip.diagnostics()).extracting(Diagnostic::name).contains("uart-line-mismatch");
    }
  }
}
