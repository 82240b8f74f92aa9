package dev.sec2410.internal.peripherals.uart;

import static dev.sec2410.internal.peripherals.uart.Rig.ACTV;
import static dev.sec2410.internal.peripherals.uart.Rig.BIT;
import static dev.sec2410.internal.peripherals.uart.Rig.CHARACTER;
import static dev.sec2410.internal.peripherals.uart.Rig.CTL;
import static dev.sec2410.internal.peripherals.uart.Rig.FCR;
import static dev.sec2410.internal.peripherals.uart.Rig.LCR;
import static dev.sec2410.internal.peripherals.uart.Rig.LSR;
import static dev.sec2410.internal.peripherals.uart.Rig.MCR;
import static dev.sec2410.internal.peripherals.uart.Rig.PULSE;
import static dev.sec2410.internal.peripherals.uart.Rig.RBR;
import static dev.sec2410.internal.peripherals.uart.Rig.THR;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UartReceiveTest {
  private final Rig rig = Rig.ready();

  @Test
  void aCharacterArrivesInItsStopBitAndTakesOneEvent() {
    rig.drive("0 10000010");
    // Mid-bit, and two periods in the filter.
    assertThat(rig.time.nextTime()).isEqualTo(9 * BIT + 10 * PULSE);
    rig.hold(true, 10 * PULSE - 1);
    assertThat(rig.read(LSR)).isEqualTo(0x60);
    rig.time.advance(1);
    assertThat(rig.read(LSR)).isEqualTo(0x61);
    assertThat(rig.read(RBR)).isEqualTo(0x41);
    assertThat(rig.read(LSR)).isEqualTo(0x60);
    assertThat(rig.runDry()).isZero();
  }

  @Test
  void everyFormatReceivesEveryValueAndChecksItsParity() {
    for (int lcr = 0; lcr < 0x40; lcr++) {
      rig.write(LCR, lcr);
      int length = 5 + (lcr & 3);
      for (int value = 0; value < 1 << length; value++) {
        String start = "0" + Rig.lowBitFirst(value, length);
        long ones = (lcr & 0x20) != 0 ? 0 : start.chars().filter(c -> c == '1').count();
        long parity = (ones + ((lcr & 0x10) != 0 ? 0 : 1)) % 2;
        boolean hasParity = (lcr & 0x08) != 0;
        // One stop bit is enough for any format (note 9.10).
        rig.drive(start + (hasParity ? parity : "") + "1");
        assertThat(List.of(rig.read(LSR), rig.read(RBR))).isEqualTo(List.of(0x61, value));
        if (hasParity) {
          rig.drive(start + (1 - parity) + "1");
          assertThat(List.of(rig.read(LSR), rig.read(RBR))).isEqualTo(List.of(0x65, value));
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"150,false", "154,true", "166,true", "170,false"})
  void aRateErrorOfFourPercentPassesAndOneOfSixDoesNot(int bitTicks, boolean clean) {
    rig.write(FCR, 0x01);
    rig.drive("0 10101010 1 0 10101010 1 1111111111", bitTicks);

    boolean noErrors = rig.read(LSR) == 0x61;
    assertThat(noErrors && rig.drain().equals(List.of(0x55, 0x55))).isEqualTo(clean);
  }

  @Test
  void halfTheRateDoublesEachBit() {
    rig.drive("0 1011", 2 * BIT);
    assertThat(rig.drain()).containsExactly(0b1110_0110);
  }

  @ParameterizedTest
  @CsvSource({"79,0x60", "80,0x61"})
  void aStartBitMustLastUntilItsMiddle(int ticks, int lsr) {
    rig.hold(false, ticks);
    rig.hold(true, 2 * CHARACTER);
    assertThat(rig.read(LSR)).isEqualTo(lsr);
  }

  @Test
  void theFilterRemovesASpikeOfUnderTwoPeriodsWhereverItFalls() {
    for (int offset = 0; offset < BIT; offset++) {
      rig.drive("0 1");
      rig.hold(true, offset);
      rig.hold(false, 2 * PULSE - 1);
      rig.hold(true, CHARACTER - offset + 1);
      assertThat(rig.drain()).containsExactly(0xFF);
    }
  }

  @Test
  void aSpikeOfThreePeriodsInMidBitIsData() {
    rig.drive("0 1");
    rig.hold(true, 65);
    rig.hold(false, 3 * PULSE);
    rig.hold(true, CHARACTER);
    assertThat(rig.drain()).containsExactly(0xFD);
  }

  @Test
  void aMissingStopBitIsTakenForTheNextStartBit() {
    rig.drive("0 10000010 0");
    assertThat(rig.read(LSR)).isEqualTo(0x69);
    assertThat(rig.read(LSR)).isEqualTo(0x61);
    assertThat(rig.read(RBR)).isEqualTo(0x41);
    rig.drive("01000010 1");
    assertThat(rig.read(LSR)).isEqualTo(0x61);
    assertThat(rig.read(RBR)).isEqualTo(0x42);
  }

  @ParameterizedTest
  @CsvSource({"8,0x60", "9,0x61"})
  void thatStartBitMustPassASecondSample(int pulses, int lsr) {
    rig.drive("0 10000010");
    rig.hold(false, pulses * PULSE);
    rig.hold(true, BIT);
    assertThat(rig.read(LSR)).isEqualTo(0x69);
    rig.read(RBR);
    rig.runDry();
    assertThat(rig.read(LSR)).isEqualTo(lsr);
  }

  @ParameterizedTest
  @CsvSource({
    "0x03,1600,0x69",
    "0x03,1610,0x79",
    "0x03,99000,0x79",
    "0x07,1760,0x69",
    "0x07,1770,0x79",
    "0x1B,1770,0x79",
    "0x0B,1770,0x7D"
  })
  void aSpaceLongerThanACharacterIsABreakAndLoadsOneZero(int lcr, int ticks, int lsr) {
    rig.write(LCR, lcr);
    rig.write(FCR, 0x01);
    rig.hold(false, ticks);
    rig.hold(true, 2 * CHARACTER);

    assertThat(rig.read(LSR)).isEqualTo(0x80 | lsr);
    assertThat(rig.read(LSR)).isEqualTo(0x61);
    assertThat(rig.drain()).containsExactly(0);
  }

  @Test
  void aBreakThatStartsInACharacterFollowsItsFramingError() {
    rig.write(FCR, 0x01);
    rig.drive("0 11");
    rig.hold(false, 5 * CHARACTER);

    assertThat(List.of(rig.read(LSR), rig.read(RBR), rig.read(LSR), rig.read(RBR), rig.read(LSR)))
        .containsExactly(0xE9, 0x03, 0xF9, 0x00, 0x60);
    assertThat(rig.runDry()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"7,1", "8,2"})
  void afterABreakItNeedsHalfABitOfMark(int pulses, int characters) {
    rig.write(FCR, 0x01);
    rig.hold(false, 2 * CHARACTER);
    rig.hold(true, pulses * PULSE);
    rig.receive(0xFF);
    assertThat(rig.drain()).hasSize(characters);
  }

  @Test
  void withoutFifosAnOverrunDestroysTheOlderCharacter() {
    rig.receive(1, 2);
    assertThat(rig.read(LSR)).isEqualTo(0x63);
    assertThat(rig.read(LSR)).isEqualTo(0x61);
    assertThat(rig.drain()).containsExactly(2);
    assertThat(rig.read(RBR)).isEqualTo(2);
  }

  @Test
  void withFifosAnOverrunLosesTheSeventeenth() {
    rig.write(FCR, 0x01);
    rig.receive(IntStream.rangeClosed(1, 16).toArray());
    assertThat(rig.read(LSR)).isEqualTo(0x61);
    rig.receive(17);
    assertThat(rig.read(LSR)).isEqualTo(0x63);
    assertThat(rig.drain()).isEqualTo(IntStream.rangeClosed(1, 16).boxed().toList());
    assertThat(rig.read(RBR)).isZero();
  }

  @Test
  void anErrorShowsWhenItsCharacterIsAtTheTopOfTheFifo() {
    rig.write(LCR, 0x1B);
    rig.write(FCR, 0x01);
    rig.drive("0 10000000 1 1  0 01000000 0 1  0 11000000 0 1  0 00100000 0 1");

    assertThat(List.of(rig.read(LSR), rig.read(LSR), rig.read(RBR))).containsExactly(0xE1, 0xE1, 1);
    assertThat(List.of(rig.read(LSR), rig.read(LSR), rig.read(RBR))).containsExactly(0xE5, 0xE1, 2);
    assertThat(List.of(rig.read(LSR), rig.read(LSR), rig.read(RBR))).containsExactly(0xE1, 0xE1, 3);
    assertThat(List.of(rig.read(LSR), rig.read(LSR), rig.read(RBR))).containsExactly(0xE5, 0x61, 4);
  }

  @ParameterizedTest
  @CsvSource({
    "1,0x03,0x60",
    "1,0x00,0x60",
    "0,0x01,0x60",
    "1,0x05,0x61",
    "1,0xC1,0x61",
    "0,0x06,0x61"
  })
  void theFifoIsClearedByItsBitOrAChangeOfMode(int before, int fcr, int lsr) {
    rig.write(FCR, before);
    rig.receive(1);
    rig.write(FCR, fcr);
    assertThat(rig.read(LSR)).isEqualTo(lsr);
  }

  @Test
  void clearingTheFifoSparesTheShiftRegister() {
    rig.write(FCR, 0x01);
    rig.drive("0 1000");
    rig.write(FCR, 0x03);
    rig.drive("0010 1");
    assertThat(rig.drain()).containsExactly(0x41);
  }

  @Test
  void polarityInvertsThePin() {
    rig.write(CTL, 0x05);
    rig.drive("000 1 01111101 0");
    assertThat(rig.read(LSR)).isEqualTo(0x61);
    assertThat(rig.read(RBR)).isEqualTo(0x41);
  }

  @Test
  void itHearsNothingWithoutPinsClockOrActv() {
    rig.pins.set(false);
    rig.receive(1);
    rig.pins.set(true);
    rig.clock.set(false);
    rig.receive(2);
    rig.clock.set(true);
    rig.write(ACTV, 0);
    rig.receive(3);
    rig.write(ACTV, 1);
    rig.receive(4);
    assertThat(rig.read(LSR)).isEqualTo(0x61);
    assertThat(rig.drain()).containsExactly(4);
  }

  @Test
  void loopbackLeavesBothPinsAndCarriesDataAndBreaks() {
    rig.write(MCR, 0x10);
    rig.write(THR, 0xA5);
    rig.hold(false, 2 * CHARACTER);
    assertThat(rig.read(LSR)).isEqualTo(0x61);
    assertThat(rig.read(RBR)).isEqualTo(0xA5);
    rig.write(LCR, 0x43);
    rig.runDry();
    assertThat(rig.read(LSR)).isEqualTo(0x79);
    assertThat(rig.txEdges).isEmpty();
  }

  @Test
  void loopbackNeedsNoPins() {
    rig.pins.set(false);
    rig.write(MCR, 0x10);
    rig.write(THR, 0xA5);
    rig.runDry();
    assertThat(rig.drain()).containsExactly(0xA5);
    assertThat(rig.bench.diagnostics).isEmpty();
  }
}
