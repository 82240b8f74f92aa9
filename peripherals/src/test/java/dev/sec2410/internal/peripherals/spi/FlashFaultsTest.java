package dev.sec2410.internal.peripherals.spi;

import static dev.sec2410.internal.peripherals.spi.FlashFaultTypes.ABSENT;
import static dev.sec2410.internal.peripherals.spi.FlashFaultTypes.BIT_FLIP;
import static dev.sec2410.internal.peripherals.spi.FlashFaultTypes.FAILED_ERASE;
import static dev.sec2410.internal.peripherals.spi.FlashFaultTypes.FAILED_PROGRAM;
import static dev.sec2410.internal.peripherals.spi.FlashFaultTypes.READ_ERROR;
import static dev.sec2410.internal.peripherals.spi.FlashFaultTypes.STUCK_BUSY;
import static dev.sec2410.internal.peripherals.spi.FlashFaultTypes.TORN_ERASE;
import static dev.sec2410.internal.peripherals.spi.FlashFaultTypes.TORN_PROGRAM;
import static dev.sec2410.internal.peripherals.spi.Rig.CTL;
import static dev.sec2410.internal.peripherals.spi.Rig.FORCE_CE;
import static dev.sec2410.internal.peripherals.spi.Rig.WINDOW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.core.fault.Noise;
import dev.sec2410.internal.core.state.ResetKind;
import dev.sec2410.internal.core.time.Ticks;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A program takes 600 ticks and an erase 1,500,000. Status: BUSY 0x01, WEL 0x02, AAI 0x40. */
class FlashFaultsTest {
  private Rig rig = new Rig();

  @BeforeEach
  void unprotectAndZeroTheSecondSector() {
    rig.writeStatus(0);
    rig.array.load(0x1000, new byte[0x1000]);
  }

  private int onesInTheSecondSector() {
    return IntStream.range(0x1000, 0x2000).map(at -> Integer.bitCount(rig.array.peek(at, 1))).sum();
  }

  private void program(int address, int value) {
    rig.write(0x02, address, value);
    rig.time.advance(600);
  }

  private void erase(int address) {
    rig.write(0x20, address);
    rig.time.advance(1_500_000);
  }

  private void losePower() {
    rig.bus.losePower(new Noise(1));
    rig.controller.reset(ResetKind.HARD);
  }

  @Test
  void aFlippedCellShowsInEveryRead() {
    rig.faults.inject(BIT_FLIP, "address=0x60001001", "bit=6");
    assertThat(rig.send(0x03, 0, 0x10, 0, 0, 0, 0)).endsWith("00 40 00");
    assertThat(rig.load(WINDOW + 0x1000, 4)).isEqualTo(0x4000);
  }

  @Test
  void withoutAnAddressAProgrammedByteFlipsIfThereIsOne() {
    rig.faults.inject(BIT_FLIP);
    assertThat(onesInTheSecondSector()).isOne();
    erase(0x1000);
    assertThat(rig.faults.inject(BIT_FLIP).firings()).isZero();
  }

  @Test
  void aWrongReadStaysInTheCacheButNotInTheCells() throws Exception {
    Injection fault = rig.faults.inject(READ_ERROR, "address=0x1002", "bit=0");
    assertThat(rig.controller.window().peek(0x1000, 4)).isZero();
    assertThat(rig.load(WINDOW + 0x1004, 4)).isZero();
    assertThat(fault.firings()).isZero();
    assertThat(rig.load(WINDOW + 0x1000, 4)).isEqualTo(0x1_0000);
    rig = rig.restored();
    assertThat(rig.load(WINDOW + 0x1000, 4)).isEqualTo(0x1_0000);
    rig.load(WINDOW, 4);
    assertThat(rig.load(WINDOW + 0x1000, 4)).isZero();
  }

  @ParameterizedTest
  @CsvSource({"address=0x100000, length=1", "address=0x600FFFFF, length=2", "bit=1, length=2"})
  void bytesOutsideTheFlashAreRefused(String one, String other) {
    assertThatIllegalArgumentException().isThrownBy(() -> rig.faults.inject(BIT_FLIP, one, other));
  }

  @ParameterizedTest
  @CsvSource({"1599, 0x03", "1600, 0x00"})
  void aStuckProgramTakesThatMuchLonger(int ticks, int status) {
    rig.faults.inject(STUCK_BUSY, "time=1000");
    rig.write(0x02, 0, 0x5A);
    rig = rig.restored();
    rig.time.advance(ticks - 17);
    assertThat(rig.status()).isEqualTo(status);
  }

  @Test
  void onlyAPowerLossFreesAStuckFlashAndOnlyImpatienceIsBlamed() {
    rig.faults.inject(STUCK_BUSY);
    rig.write(0x02, 0, 0x5A);
    rig.send(0x06);
    assertThat(rig.bench.misuses).containsExactly("flash-busy");
    rig.time.advance(Ticks.PER_SECOND);
    rig.controller.reset(ResetKind.HARD);
    assertThat(rig.status()).isEqualTo(0x03);
    assertThat(rig.load(WINDOW, 1)).isZero();
    assertThat(rig.bench.diagnostics).hasSize(2);
    assertThat(rig.bench.misuses).hasSize(1);
    losePower();
    assertThat(rig.status()).isEqualTo(0x1C);
    assertThat(rig.load(WINDOW, 1)).isEqualTo(0x5A);
  }

  @Test
  void aFailedProgramLooksLikeAnyOtherAndNeedsABitToClear() {
    Injection fault = rig.faults.inject(FAILED_PROGRAM, "flash.write=2");
    program(0, 0x11);
    program(1, 0xFF);
    assertThat(fault.firings()).isZero();
    rig.write(0x02, 2, 0x33);
    assertThat(rig.status()).isEqualTo(0x03);
    rig.time.advance(600);
    assertThat(rig.status()).isZero();
    program(3, 0x44);
    assertThat(rig.array.peek(0, 4)).isEqualTo(0x44FF_FF11);
  }

  @Test
  void aFailedEraseExcusesProgramsUntilAGoodOne() {
    rig.faults.inject(FAILED_ERASE, "address=0x1010", "length=2");
    erase(0x1000);
    assertThat(rig.status()).isZero();
    assertThat(rig.array.peek(0x1010, 4)).isEqualTo(0xFFFF_0000);
    rig = rig.restored();
    program(0x1010, 0x12);
    assertThat(rig.problems()).containsExactly("flash-not-erased");
    assertThat(rig.bench.misuses).isEmpty();
    erase(0x1000);
    program(0x1010, 0x12);
    program(0x1010, 0x02);
    assertThat(rig.bench.misuses).containsExactly("flash-not-erased");
  }

  @Test
  void aTornProgramLeavesABitThatItShouldClearAndClearsNoOther() {
    rig.faults.inject(TORN_PROGRAM, "percent=99", "times=20");
    for (int at = 0; at < 20; at++) {
      program(at, 0xC3);
      assertThat(rig.array.peek(at, 1)).isNotEqualTo(0xC3);
      assertThat(rig.array.peek(at, 1) & 0xC3).isEqualTo(0xC3);
    }
  }

  /** Of 32,768 bits, with a standard deviation of at most 91. */
  @Test
  void aTornEraseSetsItsShareOfTheBits() {
    rig.faults.inject(TORN_ERASE, "percent=25");
    erase(0x1000);
    assertThat(onesInTheSecondSector()).isBetween(8192 - 400, 8192 + 400);
  }

  @Test
  void anAbsentFlashGivesZerosAndWhatItMissedIsNotBlamed() {
    Injection fault = rig.faults.inject(ABSENT);
    rig.send(0xDB);
    assertThat(fault.firings()).isZero();
    assertThat(rig.send(0x9F, 0, 0, 0)).isEqualTo("00 00 00");
    assertThat(rig.load(WINDOW, 4)).isZero();
    rig.send(0x06);
    fault.cancel();
    rig.send(0x02, 0, 0, 0, 0x55);
    assertThat(rig.load(WINDOW, 4)).isEqualTo(-1);
    assertThat(rig.problems()).containsExactly("flash-write-disabled");
    assertThat(rig.bench.misuses).isEmpty();
  }

  @Test
  void firmwareIsNotBlamedForTrustingTheStatusOfAnAbsentFlashUntilThePowerGoes() {
    rig.write(0x20, 0x1000);
    rig.faults.inject(ABSENT, "times=1");
    assertThat(rig.status()).isZero();
    assertThat(rig.load(WINDOW, 1)).isZero();
    assertThat(rig.problems()).containsExactly("flash-busy");
    assertThat(rig.bench.misuses).isEmpty();
    losePower();
    rig.send(0x02, 0, 0, 0, 0x55);
    assertThat(rig.bench.misuses).containsExactly("flash-write-disabled");
  }

  @Test
  void anAbsentFlashFiresWhenItHidesItsReadySignal() {
    rig.send(0x70);
    rig.write(0xAD, 0, 0x11, 0x22);
    rig.time.advance(600);
    Injection fault = rig.faults.inject(ABSENT);
    rig.bench.write8(CTL, FORCE_CE);
    assertThat(rig.pins.dataIn().isHigh()).isFalse();
    assertThat(fault.firings()).isOne();
  }

  @ParameterizedTest
  @CsvSource({"HARD, 0", "SOFT, 1"})
  void onlyAResetOfItsOwnMakesFirmwareToBlameForAWriteThatOutlivesIt(ResetKind kind, int misuses) {
    rig.write(0x20, 0x1000);
    rig.controller.reset(kind);
    rig = rig.restored();
    assertThat(rig.load(WINDOW, 1)).isZero();
    assertThat(rig.problems()).containsExactly("flash-busy");
    assertThat(rig.bench.misuses).hasSize(misuses);
    rig.time.advance(1_500_000);
    rig.write(0x20, 0x1000);
    assertThat(rig.load(WINDOW, 1)).isZero();
    assertThat(rig.bench.misuses).hasSize(misuses + 1);
  }

  @Test
  void theFlashCanGoInTheMiddleOfARead() {
    assertThat(rig.load(WINDOW, 4)).isEqualTo(-1);
    rig.faults.inject(ABSENT);
    assertThat(rig.load(WINDOW + 4, 4)).isZero();
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 0", "375000, 7792, 8592", "1125000, 24176, 24976", "1500000, 32768, 32768"})
  void aPowerLossTearsAnEraseByHowFarItHadCome(int ticks, int least, int most) {
    rig.write(0x20, 0x1000);
    rig.time.advance(ticks);
    rig = rig.restored();
    losePower();
    rig.time.advance(1_500_000);
    assertThat(onesInTheSecondSector()).isBetween(least, most);
    assertThat(rig.status()).isEqualTo(0x1C);
  }

  @Test
  void aResetLetsAnEraseGoOn() {
    rig.write(0x20, 0x1000);
    rig.controller.reset(ResetKind.HARD);
    assertThat(rig.status()).isEqualTo(0x03);
    rig.time.advance(1_500_000);
    assertThat(onesInTheSecondSector()).isEqualTo(32_768);
  }

  @Test
  void aPowerLossEndsAaiModeAndEbsyAndTearsOnlyTheLastWord() {
    rig.send(0x70);
    rig.write(0xAD, 0, 0x11, 0x22);
    rig.time.advance(600);
    rig.send(0xAD, 0, 0);
    rig.time.advance(300);
    losePower();
    assertThat(rig.status()).isEqualTo(0x1C);
    assertThat(rig.array.peek(0, 2)).isEqualTo(0x2211);
    assertThat(rig.array.peek(2, 2)).isNotIn(0, 0xFFFF);
    rig.writeStatus(0);
    rig.write(0xAD, 8, 0x11, 0x22);
    assertThat(rig.status()).isEqualTo(0x43);
  }

  @Test
  void aPowerLossDropsAnInstructionThatHasAllItsBytes() {
    rig.send(0x06);
    rig.bench.write8(CTL, FORCE_CE);
    rig.send(0x20, 0, 0x10, 0);
    losePower();
    assertThat(onesInTheSecondSector()).isZero();
    assertThat(rig.bench.diagnostics).isEmpty();
  }
}
