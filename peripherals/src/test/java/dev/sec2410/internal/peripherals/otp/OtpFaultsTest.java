package dev.sec2410.internal.peripherals.otp;

import static dev.sec2410.internal.peripherals.otp.OtpFaultTypes.STUCK;
import static dev.sec2410.internal.peripherals.otp.OtpFaultTypes.WEAK;
import static dev.sec2410.internal.peripherals.otp.Rig.BOOT;
import static dev.sec2410.internal.peripherals.otp.Rig.DIFFERENTIAL;
import static dev.sec2410.internal.peripherals.otp.Rig.LOCKDOWN;
import static dev.sec2410.internal.peripherals.otp.Rig.MICROSECOND;
import static dev.sec2410.internal.peripherals.otp.Rig.REDUNDANT;
import static dev.sec2410.internal.peripherals.otp.Rig.RESET;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.core.fault.Noise;
import dev.sec2410.internal.core.state.ResetKind;
import dev.sec2410.internal.core.state.SavedState;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A burnt cell reads 1 in an even row, and 0 in an odd one. */
class OtpFaultsTest {
  private Rig rig = Rig.warm();

  @Test
  void theFirstPulseOnAWholeCellFailsByDefault() {
    rig.program(4, 0x01);
    rig.faults.inject(WEAK);
    rig.program(4, 0x0D);
    assertThat(rig.readRow(4)).isEqualTo(0x09);
    rig.program(4, 0x0D);
    assertThat(rig.readRow(4)).isEqualTo(0x0D);
    assertThat(rig.bench.diagnostics).isEmpty();
  }

  @Test
  void aWeakCellResistsAsManyPulsesAsItIsTold() {
    rig.faults.inject(WEAK, "row=5", "bit=7", "times=2");
    rig.program(7, 0x00);
    assertThat(rig.readRow(7)).isZero();
    rig.program(5, 0x00);
    Rig fresh = new Rig();
    SavedState.of(rig).restoreInto(fresh);
    rig = fresh;
    rig.program(5, 0x00);
    assertThat(rig.readRow(5)).isEqualTo(0x80);
    rig.program(5, 0x00);
    assertThat(rig.readRow(5)).isZero();
  }

  @Test
  void aWeakReadMissesABurntCellWhichARedundantCopyMakesUpFor() {
    Injection fault = rig.faults.inject(WEAK, "row=8", "bit=1", "on=read", "times=3");
    assertThat(rig.readRow(8)).isZero();
    assertThat(fault.firings()).isZero();
    rig.program(8, 0x03, REDUNDANT); // Which ends with a read.
    assertThat(rig.readRow(8, REDUNDANT)).isEqualTo(0x03);
    assertThat(rig.cells(8)).isEqualTo(0x03);
    assertThat(rig.readRow(8)).isEqualTo(0x01);
    assertThat(rig.readRow(8)).isEqualTo(0x03);
  }

  @ParameterizedTest
  @CsvSource({
    "2, value=0, 0x00, 0xF7",
    "2, value=1, 0x08, 0xFF",
    "3, value=0, 0xF7, 0x00",
    "3, value=1, 0xFF, 0x08",
    "3, times=9, 0xFF, 0x08"
  })
  void aStuckCellReadsTheSameBlankAndProgrammed(int row, String value, int blank, int programmed) {
    Injection fault = rig.faults.inject(STUCK, "row=" + row, "bit=3", value);
    assertThat(rig.cells(row)).isIn(0x00, 0xFF);
    assertThat(fault.firings()).isZero();
    assertThat(rig.readRow(row)).isEqualTo(blank);
    assertThat(fault.firings()).isEqualTo(blank == rig.cells(row) ? 0 : 1);
    rig.program(row, rig.cells(row) ^ 0xFF);
    assertThat(rig.readRow(row)).isEqualTo(programmed);
    assertThat(fault.firings()).isOne();
  }

  @Test
  void aStuckPartnerLeavesADifferentialPairUndecided() {
    rig.faults.inject(STUCK, "row=1");
    rig.program(0, 0x00, DIFFERENTIAL);
    rig.readRow(0, DIFFERENTIAL);
    assertThat(rig.problems()).containsExactly("otp-read-undecided");
    assertThat(rig.bench.misuses).isEmpty();
  }

  @Test
  void aStuckLockBitLocksThePartAtTheNextReset() {
    rig.faults.inject(STUCK, "row=1026", "bit=7", "value=1");
    assertThat(rig.readRow(BOOT | 2)).isEqualTo(0x80);
    assertThat(rig.shows(LOCKDOWN)).isFalse();
    rig.run(RESET);
    assertThat(rig.shows(LOCKDOWN)).isTrue();
  }

  @Test
  void aProgramCommandCanTriggerAFault() {
    rig.faults.inject(WEAK, "otp.program=2");
    rig.program(0, 0x01);
    rig.program(2, 0x01);
    assertThat(List.of(rig.cells(0), rig.cells(2))).containsExactly(0x01, 0x00);
  }

  /** A pulse and its recovery take 10,100 clocks. Of 200 draws, the deviation is at most 7. */
  @ParameterizedTest
  @CsvSource({"0, 0, 0", "25, 25, 75", "75, 125, 175", "101, 200, 200"})
  void aPowerLossBurnsTheCellUnderThePulseByHowLongThatHadLasted(int micros, int least, int most) {
    Noise noise = new Noise(1);
    int burnt = 0;
    for (int row = 0; row < 400; row += 2) {
      rig.startProgram(row, 0x07, 0);
      rig.time.advance(10_100 + micros * MICROSECOND);
      rig.otp.losePower(noise);
      rig.otp.reset(ResetKind.HARD);
      assertThat(rig.cells(row)).isIn(0x01, 0x03);
      burnt += rig.cells(row) >> 1;
      rig.write(Rig.PPW, 10_000);
      rig.write(Rig.PRW, 100);
      rig.warmUp();
    }
    assertThat(burnt).isBetween(least, most);
  }
}
