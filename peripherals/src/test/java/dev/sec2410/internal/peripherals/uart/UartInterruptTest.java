package dev.sec2410.internal.peripherals.uart;

import static dev.sec2410.internal.peripherals.uart.Rig.BIT;
import static dev.sec2410.internal.peripherals.uart.Rig.CHARACTER;
import static dev.sec2410.internal.peripherals.uart.Rig.FCR;
import static dev.sec2410.internal.peripherals.uart.Rig.IER;
import static dev.sec2410.internal.peripherals.uart.Rig.IIR;
import static dev.sec2410.internal.peripherals.uart.Rig.LCR;
import static dev.sec2410.internal.peripherals.uart.Rig.LSR;
import static dev.sec2410.internal.peripherals.uart.Rig.MCR;
import static dev.sec2410.internal.peripherals.uart.Rig.MSR;
import static dev.sec2410.internal.peripherals.uart.Rig.PULSE;
import static dev.sec2410.internal.peripherals.uart.Rig.RBR;
import static dev.sec2410.internal.peripherals.uart.Rig.THR;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UartInterruptTest {
  private final Rig rig = Rig.ready();

  private void enable(int ier) {
    rig.write(MCR, 0x08);
    rig.write(IER, ier);
  }

  private void assertIir(int expected) {
    assertThat(rig.irq()).isEqualTo((expected & 1) == 0);
    assertThat(rig.read(IIR)).isEqualTo(expected);
  }

  @Test
  void out2GatesTheLineButNotIir() {
    rig.write(IER, 0x01);
    rig.receive(1);
    assertThat(rig.irq()).isFalse();
    assertThat(rig.read(IIR)).isEqualTo(0x04);
    rig.write(MCR, 0x08);
    assertIir(0x04);
    rig.write(IER, 0x00);
    assertIir(0x01);
  }

  @ParameterizedTest
  @CsvSource({"0x01,1", "0x41,4", "0x81,8", "0xC1,14"})
  void dataInterruptsAtTheTriggerLevel(int fcr, int level) {
    enable(0x01);
    rig.write(FCR, fcr);
    rig.receive(new int[level - 1]);
    assertIir(0xC1);
    rig.receive(0);
    assertIir(0xC4);
    assertIir(0xC4);
    rig.read(RBR);
    assertIir(0xC1);
  }

  @Test
  void withoutFifosThereIsNoTriggerLevelOrTimeOut() {
    enable(0x01);
    rig.write(FCR, 0xC0);
    rig.receive(0);
    assertThat(rig.runDry()).isZero();
    assertIir(0x04);
    rig.read(RBR);
    assertIir(0x01);
  }

  @ParameterizedTest
  @CsvSource({"0x03,10", "0x07,11"})
  void theTimeOutIsFourCharactersAfterTheLastArrivalOrRead(int lcr, int bits) {
    enable(0x01);
    rig.write(LCR, lcr);
    rig.write(FCR, 0xC1);
    rig.receive(1, 2);
    // The second character arrived six pulses before its stop bit ended.
    rig.time.advance(4 * bits * BIT - 6 * PULSE - 1);
    assertIir(0xC1);
    rig.time.advance(1);
    assertIir(0xCC);
    rig.receive(3);
    assertIir(0xCC);

    rig.read(RBR);
    rig.time.advance(4 * bits * BIT - 1);
    assertIir(0xC1);
    rig.time.advance(1);
    assertIir(0xCC);
    rig.drain();
    assertThat(rig.runDry()).isZero();
    assertIir(0xC1);
  }

  @Test
  void aTimeOutShowsAtAnyTriggerLevelAndClearingTheFifoEndsIt() {
    enable(0x01);
    rig.write(FCR, 0x01);
    rig.receive(1);
    assertIir(0xC4);
    rig.runDry();
    assertIir(0xCC);
    rig.write(FCR, 0x43);
    assertIir(0xC1);
  }

  @Test
  void enablingThreInterruptsOnceIfTheBufferIsEmpty() {
    enable(0x02);
    assertIir(0x02);
    assertIir(0x01);
    rig.write(IER, 0x03);
    assertIir(0x01);
    rig.write(IER, 0x00);
    rig.write(IER, 0x02);
    assertIir(0x02);

    rig.write(IER, 0x00);
    rig.write(THR, 0);
    rig.write(IER, 0x02);
    assertIir(0x01);
  }

  @Test
  void writingThrClearsThreUntilTheFifoIsEmptyAgain() {
    rig.write(FCR, 0x01);
    enable(0x02);
    rig.write(THR, 1);
    assertIir(0xC1);
    rig.write(THR, 2);
    rig.time.advance(PULSE + CHARACTER - 1);
    assertIir(0xC1);
    rig.time.advance(1);
    assertIir(0xC2);
    rig.runDry();
    assertIir(0xC1);
  }

  @Test
  void clearingTheTransmitFifoRaisesThre() {
    rig.write(FCR, 0x01);
    enable(0x02);
    rig.write(THR, 1);
    rig.write(FCR, 0x05);
    assertIir(0xC2);
  }

  @ParameterizedTest
  @CsvSource({
    "0 10000000 0 1, 0x04",
    "0 10000000 1 0, 0x08",
    "0 00000000 0 00, 0x18",
    "0 10000000 1 1 0 10000000 1 1, 0x02"
  })
  void eachLineErrorInterruptsUntilLsrIsRead(String levels, int errors) {
    enable(0x04);
    rig.write(LCR, 0x1B);
    rig.drive(levels);
    rig.read(RBR);
    assertIir(0x06);
    assertThat(rig.read(LSR)).isEqualTo(0x60 | errors);
    assertIir(0x01);
  }

  @Test
  void causesShowInOrderOfPriority() {
    rig.receive(1, 2);
    rig.write(MCR, 0x18);
    assertIir(0x01);
    rig.write(IER, 0x0F);

    assertIir(0x06);
    rig.read(LSR);
    assertIir(0x04);
    rig.read(RBR);
    assertIir(0x02);
    assertIir(0x00);
    assertIir(0x00);
    rig.read(MSR);
    assertIir(0x01);
  }

  @ParameterizedTest
  @CsvSource({"0x01,0x22,0x02", "0x02,0x11,0x01", "0x04,0x40,0x04", "0x08,0x88,0x08"})
  void modemOutputsReachMsrOnlyInLoopback(int output, int afterRise, int afterFall) {
    rig.write(MCR, output);
    assertThat(rig.read(MSR)).isZero();
    rig.write(MCR, 0x10 | output);
    assertThat(rig.read(MSR)).isEqualTo(afterRise);
    assertThat(rig.read(MSR)).isEqualTo(afterRise & 0xF0);
    rig.write(MCR, 0x10);
    assertThat(rig.read(MSR)).isEqualTo(afterFall);
    assertThat(rig.read(MSR)).isZero();
  }

  @Test
  void itWaitsForInputOnlyIfInputCouldInterrupt() {
    rig.write(IER, 0x01);
    assertThat(rig.uart.waitsForInputInterrupt()).isFalse();
    enable(0x0E);
    assertThat(rig.uart.waitsForInputInterrupt()).isFalse();
    enable(0x01);
    assertThat(rig.uart.waitsForInputInterrupt()).isTrue();
    rig.write(MCR, 0x18);
    assertThat(rig.uart.waitsForInputInterrupt()).isFalse();
  }
}
