package dev.sec2410.internal.peripherals.uart;

import static dev.sec2410.internal.peripherals.uart.Rig.ACTV;
import static dev.sec2410.internal.peripherals.uart.Rig.BIT;
import static dev.sec2410.internal.peripherals.uart.Rig.CHARACTER;
import static dev.sec2410.internal.peripherals.uart.Rig.CTL;
import static dev.sec2410.internal.peripherals.uart.Rig.DLL;
import static dev.sec2410.internal.peripherals.uart.Rig.FCR;
import static dev.sec2410.internal.peripherals.uart.Rig.LCR;
import static dev.sec2410.internal.peripherals.uart.Rig.LSR;
import static dev.sec2410.internal.peripherals.uart.Rig.PULSE;
import static dev.sec2410.internal.peripherals.uart.Rig.THR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sec2410.internal.core.signal.Drive;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UartTransmitTest {
  private final Rig rig = Rig.ready();

  @ParameterizedTest
  @CsvSource({
    // Table 9.20
    "1,30000,50",
    "1,20000,75",
    "1,13636,110",
    "1,11152,134.5",
    "1,10000,150",
    "1,5000,300",
    "1,2500,600",
    "1,1250,1200",
    "1,833,1800",
    "1,750,2000",
    "1,625,2400",
    "1,417,3600",
    "1,313,4800",
    "1,208,7200",
    "1,156,9600",
    "1,78,19200",
    "1,39,38400",
    "1,26,57600",
    "1,13,115200",
    // Table 9.21
    "9,4,250000",
    "9,2,500000",
    "9,1,1000000",
    // 1.8432 MHz, whatever bit 3 holds
    "0,1,115200",
    "0,12,9600",
    "8,12,9600",
    "0,2304,50"
  })
  void everyEdgeFallsOnTheExactBitTime(int ctl, int divisor, double baud) {
    Rig line = new Rig().setUp(ctl, divisor, 0x03);
    double hertz = ctl == 1 ? 24e6 : ctl == 9 ? 16e6 : 1.8432e6;
    double bitTicks = 60e6 * 16 * divisor / hertz;
    for (int i = 0; i < 200; i++) {
      line.write(THR, 0x55);
      while ((line.read(LSR) & 0x20) == 0) {
        line.time.advanceTo(line.time.nextTime());
      }
    }
    line.runDry();

    assertThat(line.txEdges).hasSize(2000);
    long first = line.txEdges.get(0);
    for (int i = 0; i < 2000; i++) {
      assertThat((double) line.txEdges.get(i) - first).isCloseTo(i * bitTicks, within(0.999));
    }
    assertThat(60e6 * 1999 / (line.txEdges.get(1999) - first))
        .isCloseTo(baud, within(baud * 0.00165));
  }

  @ParameterizedTest
  @CsvSource({
    "0x00, 0 10001 1, 7",
    "0x01, 0 100011 1, 8",
    "0x02, 0 1000110 1, 9",
    "0x03, 0 10001101 1, 10",
    "0x04, 0 10001 1, 7.5",
    "0x05, 0 100011 11, 9",
    "0x06, 0 1000110 11, 10",
    "0x07, 0 10001101 11, 11",
    "0x0B, 0 10001101 1 1, 11",
    "0x1B, 0 10001101 0 1, 11",
    "0x0A, 0 1000110 0 1, 10",
    "0x1A, 0 1000110 1 1, 10",
    "0x2A, 0 1000110 1 1, 10",
    "0x3A, 0 1000110 0 1, 10",
    "0x2B, 0 10001101 1 1, 11",
    "0x3F, 0 10001101 0 11, 12",
    "0x33, 0 10001101 1, 10"
  })
  void framesB1AsLcrSays(int lcr, String levels, double bits) {
    rig.write(LCR, lcr);
    rig.write(THR, 0xB1);
    rig.time.advance(PULSE);

    assertThat(rig.sampleTx((int) bits)).isEqualTo(levels.replace(" ", ""));
    rig.runDry();
    assertThat(rig.time.now()).isEqualTo(PULSE + (long) (bits * BIT));
  }

  @Test
  void threRisesAtTheStartBitAndXmitEmptyAfterTheStopBit() {
    rig.write(THR, 0x41);
    rig.time.advance(PULSE - 1);
    assertThat(rig.read(LSR)).isZero();
    assertThat(rig.tx.isHigh()).isTrue();
    assertThat(rig.uart.isTransmitting()).isTrue();
    rig.time.advance(1);
    assertThat(rig.read(LSR)).isEqualTo(0x20);
    assertThat(rig.tx.isHigh()).isFalse();
    rig.time.advance(CHARACTER - 1);
    assertThat(rig.read(LSR)).isEqualTo(0x20);
    assertThat(rig.uart.isTransmitting()).isTrue();
    rig.time.advance(1);
    assertThat(rig.read(LSR)).isEqualTo(0x60);
    assertThat(rig.uart.isTransmitting()).isFalse();
  }

  @Test
  void onlyAChangeOfLevelOrTheEndOfACharacterTakesAnEvent() {
    assertThat(rig.runDry()).isZero();
    rig.write(THR, 0x00);
    assertThat(rig.runDry()).isEqualTo(3);
    rig.write(THR, 0x0F);
    assertThat(rig.runDry()).isEqualTo(5);
  }

  @Test
  void theFifoHoldsSixteenBytesAndDropsTheNext() {
    rig.write(FCR, 0x01);
    IntStream.range(0, 16).forEach(i -> rig.write(THR, i));
    assertThat(rig.bench.diagnostics).isEmpty();
    rig.write(THR, 16);
    assertThat(rig.bench.diagnostics)
        .singleElement()
        .asString()
        .startsWith("uart-transmit-overflow");

    rig.time.advance(PULSE);
    for (int i = 0; i < 16; i++) {
      assertThat(rig.read(LSR)).isEqualTo(i < 15 ? 0x00 : 0x20);
      assertThat(rig.sampleTx(10)).isEqualTo("0" + Rig.lowBitFirst(i, 8) + "1");
    }
    assertThat(rig.read(LSR)).isEqualTo(0x60);
  }

  @Test
  void withoutFifosASecondWriteReplacesTheFirst() {
    rig.write(THR, 0x01);
    rig.write(THR, 0x80);
    rig.time.advance(PULSE);

    assertThat(rig.sampleTx(12)).isEqualTo("000000001111");
    assertThat(rig.bench.diagnostics)
        .singleElement()
        .asString()
        .startsWith("uart-transmit-overflow");
  }

  @ParameterizedTest
  @ValueSource(ints = {0x05, 0x00})
  void clearingOrDisablingTheFifoSparesTheShiftRegister(int fcr) {
    rig.write(FCR, 0x01);
    rig.write(THR, 0x0F);
    rig.write(THR, 0x00);
    rig.time.advance(PULSE);
    rig.write(FCR, fcr);

    assertThat(rig.read(LSR)).isEqualTo(0x20);
    assertThat(rig.sampleTx(12)).isEqualTo("011110000111");
  }

  @Test
  void aBreakHoldsThePinLowWhileTheTransmitterRunsOn() {
    rig.write(LCR, 0x43);
    assertThat(rig.tx.isHigh()).isFalse();
    rig.write(THR, 0xFF);
    assertThat(rig.sampleTx(11)).isEqualTo("00000000000");
    assertThat(rig.read(LSR)).isEqualTo(0x60);
    rig.write(LCR, 0x03);
    assertThat(rig.tx.isHigh()).isTrue();
  }

  @Test
  void polarityInvertsThePin() {
    rig.write(CTL, 0x05);
    assertThat(rig.tx.isHigh()).isFalse();
    rig.write(THR, 0x0F);
    rig.time.advance(PULSE);
    assertThat(rig.sampleTx(11)).isEqualTo("10000111100");
  }

  @Test
  void timeStandsStillWhileTheGateIsClosed() {
    rig.write(THR, 0x00);
    rig.time.advance(333);
    rig.clock.set(false);
    assertThat(rig.uart.isTransmitting()).isFalse();
    assertThat(rig.runDry()).isZero();
    rig.time.advance(100_001);
    rig.clock.set(true);
    rig.runDry();

    assertThat(rig.txEdges).containsExactly(10L, 10L + 9 * BIT + 100_001);
  }

  @Test
  void aNewDivisorTimesTheRestOfTheCharacterAndIsReported() {
    rig.write(THR, 0x00);
    rig.time.advance(PULSE + 4 * BIT);
    rig.write(LCR, 0x80);
    assertThat(rig.bench.diagnostics).isEmpty();
    rig.write(DLL, 8);
    rig.runDry();

    assertThat(rig.txEdges).containsExactly(10L, 10L + 4 * BIT + 5 * 2 * BIT);
    assertThat(rig.bench.diagnostics).singleElement().asString().startsWith("uart-character-cut");
  }

  @Test
  void withoutItsPinsItReleasesTxAndLosesTheByte() {
    rig.pins.set(false);
    rig.write(THR, 0x55);
    rig.runDry();

    assertThat(rig.txEdges).isEmpty();
    assertThat(rig.read(LSR)).isEqualTo(0x60);
    assertThat(rig.bench.diagnostics)
        .singleElement()
        .asString()
        .contains("uart-not-set-up", "UTIL_CONFIG1.UART_ENABLE is clear");
    rig.txDriver.set(Drive.PULL_DOWN);
    assertThat(rig.tx.isHigh()).isFalse();
    rig.pins.set(true);
    assertThat(rig.tx.isHigh()).isTrue();
  }

  @Test
  void aByteWaitsForActv() {
    rig.write(ACTV, 0);
    assertByteWaits("UART_ACTV.ACTV is clear", () -> rig.write(ACTV, 1));
  }

  @Test
  void aByteWaitsForADivisor() {
    rig.setUp(0x01, 0, 0x03);
    assertByteWaits("divisor is 0", () -> rig.setUp(0x01, 4, 0x03));
  }

  @Test
  void aDebuggersByteWaitsForTheClock() {
    rig.clock.set(false);
    assertByteWaits("DEV_CLK_EN.UART_CLK_EN is clear", () -> rig.clock.set(true));
  }

  private void assertByteWaits(String reason, Runnable remedy) {
    rig.write(THR, 0x55);
    assertThat(rig.runDry()).isZero();
    assertThat(rig.read(LSR)).isZero();
    assertThat(rig.uart.isTransmitting()).isFalse();
    assertThat(rig.bench.diagnostics).singleElement().asString().contains(reason);
    remedy.run();
    rig.runDry();
    assertThat(rig.txEdges).hasSize(10);
  }
}
