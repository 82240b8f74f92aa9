package dev.sec2410.internal.peripherals.uart;

import static dev.sec2410.internal.peripherals.uart.Rig.ACTV;
import static dev.sec2410.internal.peripherals.uart.Rig.BIT;
import static dev.sec2410.internal.peripherals.uart.Rig.CHARACTER;
import static dev.sec2410.internal.peripherals.uart.Rig.FCR;
import static dev.sec2410.internal.peripherals.uart.Rig.LCR;
import static dev.sec2410.internal.peripherals.uart.Rig.LSR;
import static dev.sec2410.internal.peripherals.uart.Rig.MCR;
import static dev.sec2410.internal.peripherals.uart.Rig.PULSE;
import static dev.sec2410.internal.peripherals.uart.Rig.RBR;
import static dev.sec2410.internal.peripherals.uart.Rig.THR;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.signal.Drive;
import dev.sec2410.internal.core.signal.Signal;
import dev.sec2410.internal.core.state.SavedState;
import dev.sec2410.internal.core.time.Ticks;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TerminalTest {
  private final Rig rig = new Rig();
  private final List<Integer> shown = new ArrayList<>();

  private Terminal connect(LineFormat fixed) {
    rig.txDriver.set(Drive.RELEASED);
    rig.rxDriver.set(Drive.RELEASED);
    return new Terminal(rig.time, rig.tx, rig.rx, rig.uart, fixed, shown::add, rig.bench);
  }

  private void print(int... values) {
    for (int value : values) {
      rig.write(THR, value);
      while ((rig.read(LSR) & 0x20) == 0) {
        rig.time.advanceTo(rig.time.nextTime());
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0,1,0x03",
    "1,13,0x1B",
    "1,1,0x03",
    "9,1,0x2F",
    "5,3,0x03",
    "0,65535,0x0A",
    "1,2,0x04"
  })
  void itFollowsAnySettingsBothWays(int ctl, int divisor, int lcr) {
    Terminal terminal = connect(null);
    byte[] all = new byte[256];
    IntStream.range(0, 256).forEach(i -> all[i] = (byte) i);
    terminal.send(all);
    rig.setUp(ctl, divisor, lcr);
    rig.write(FCR, 0x01);
    while (rig.time.nextTime() != Ticks.NEVER) {
      rig.time.advanceTo(rig.time.nextTime());
      int lsr = rig.read(LSR);
      assertThat(lsr & 0x9E).isZero();
      if ((lsr & 0x01) != 0) {
        rig.write(THR, rig.read(RBR));
      }
    }

    int values = 32 << (lcr & 3);
    assertThat(shown).isEqualTo(IntStream.range(0, 256).mapToObj(i -> i % values).toList());
    assertThat(rig.bench.diagnostics).isEmpty();
  }

  @Test
  void inputWaitsForOneCharacterOfSteadySettingsAndThenGoesBackToBack() {
    Terminal terminal = connect(null);
    List<Long> edges = new ArrayList<>();
    rig.rx.onChange(high -> edges.add(rig.time.now()));
    terminal.send(new byte[2]);
    rig.setUp(0x01, 4, 0x02);
    rig.time.advance(1000);
    rig.write(LCR, 0x03);
    rig.time.advance(CHARACTER + PULSE - 1);
    assertThat(terminal.queued()).isEqualTo(2);
    rig.time.advance(1);
    assertThat(terminal.queued()).isOne();
    rig.runDry();

    assertThat(edges).containsExactly(2610L, 2610L + 9 * BIT, 2610L + 10 * BIT, 2610L + 19 * BIT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"clock", "pins", "ACTV", "divisor", "DLAB", "loopback"})
  void inputWaitsWhileTheUartCannotReceive(String obstacle) {
    Terminal terminal = connect(LineFormat.parse("375000"));
    rig.setUp(0x01, 4, 0x03);
    switch (obstacle) {
      case "clock" -> rig.clock.set(false);
      case "pins" -> rig.pins.set(false);
      case "ACTV" -> rig.write(ACTV, 0);
      case "divisor" -> rig.setUp(0x01, 0, 0x03);
      case "DLAB" -> rig.write(LCR, 0x83);
      default -> rig.write(MCR, 0x10);
    }
    terminal.send(new byte[] {0x41});
    assertThat(rig.runDry()).isZero();
    assertThat(rig.rx.isHigh()).isTrue();

    rig.write(MCR, 0x00);
    rig.setUp(0x01, 4, 0x03).runDry();
    assertThat(rig.drain()).containsExactly(0x41);
  }

  @Test
  void bytesNotYetStartedCanBeTakenBack() {
    Terminal terminal = connect(null);
    terminal.send(new byte[] {1, -1});
    terminal.send(new byte[] {3});
    rig.setUp(0x01, 4, 0x03).time.advance(CHARACTER + BIT);

    assertThat(List.of(terminal.takeQueued(), terminal.takeQueued(), terminal.takeQueued()))
        .containsExactly(0xFF, 3, -1);
    rig.runDry();
    assertThat(rig.drain()).containsExactly(1);
  }

  @Test
  void aByteIsDeliveredInItsStopBitOnceTheTerminalIsIdle() {
    List<Boolean> receiving = new ArrayList<>();
    Terminal[] terminal = new Terminal[1];
    terminal[0] =
        new Terminal(
            rig.time,
            rig.tx,
            rig.rx,
            rig.uart,
            null,
            value -> receiving.add(terminal[0].isReceiving()),
            rig.bench);
    rig.setUp(0x01, 4, 0x03);
    print(0x41);
    rig.time.advance(9 * BIT);
    assertThat(terminal[0].isReceiving()).isTrue();
    rig.time.advance(BIT - 1);
    assertThat(receiving).containsExactly(false);
  }

  @Test
  void aCharacterKeepsTheFormatOfItsStartBit() {
    connect(null);
    rig.setUp(0x01, 4, 0x03);
    print(0xC1);
    rig.write(LCR, 0x00);
    print(0xC1);
    rig.runDry();
    assertThat(shown).containsExactly(0xC1, 0x01);
  }

  @ParameterizedTest
  @ValueSource(ints = {0x01, 0x05})
  void aResetInMidCharacterMakesNoPhantomEitherWayAndKeepsTheInput(int ctl) {
    Terminal terminal = connect(null);
    for (int ticks = 0; ticks < 9 * BIT; ticks += 37) {
      terminal.send(new byte[] {0x55});
      rig.setUp(ctl, 4, 0x03).time.advance(CHARACTER);
      print(0x55);
      rig.time.advance(ticks);
      rig.resetChip();
      rig.time.advance(100);
      rig.setUp(ctl, 4, 0x03).runDry();

      assertThat(rig.read(LSR)).isEqualTo(0x61);
      assertThat(rig.read(RBR)).isEqualTo(0x55);
      rig.resetChip();
    }
    assertThat(shown).isEmpty();
    assertThat(rig.bench.diagnostics).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void takingTheClockOrThePinsInMidCharacterIsNamedAndRepeatsNoInput(boolean clock) {
    Terminal terminal = connect(null);
    Signal enable = clock ? rig.clock : rig.pins;
    terminal.send(new byte[] {0x41});
    rig.setUp(0x01, 4, 0x03).time.advance(CHARACTER);
    print(0x55);
    rig.time.advance(3 * BIT);
    enable.set(false);
    rig.time.advance(2 * CHARACTER);
    enable.set(true);
    rig.runDry();

    assertThat(rig.read(LSR) & 0x03).as("one garbled byte, and no overrun").isEqualTo(0x01);
    assertThat(rig.bench.diagnostics)
        .singleElement()
        .asString()
        .startsWith("uart-character-cut: " + enable.name() + " was cleared");
  }

  @Test
  void enablingThePinsInMidCharacterShowsOnlyTheNextOne() {
    connect(null);
    rig.setUp(0x01, 4, 0x03).pins.set(false);
    print(0x55);
    rig.time.advance(2 * BIT);
    rig.pins.set(true);
    print(0x41);
    rig.runDry();
    assertThat(shown).containsExactly(0x41);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBreakIsNeitherAByteNorAnError(boolean fixed) {
    connect(fixed ? LineFormat.parse("375000") : null);
    rig.setUp(0x01, 4, 0x43).time.advance(3 * CHARACTER);
    rig.write(LCR, 0x03);
    rig.time.advance(BIT);
    print(0x00);
    rig.runDry();
    assertThat(shown).containsExactly(0x00);
    assertThat(rig.bench.diagnostics).isEmpty();
  }

  @Test
  void aFixedTerminalToleratesTheErrorOfTable920() {
    connect(LineFormat.parse("115200,7E2")).send(new byte[] {0x4F, 0x4B});
    rig.setUp(0x01, 13, 0x1E).write(FCR, 0x01);
    print(0x68, 0x69);
    rig.runDry();
    assertThat(rig.read(LSR)).isEqualTo(0x61);
    assertThat(rig.drain()).containsExactly(0x4F, 0x4B);
    assertThat(shown).containsExactly(0x68, 0x69);
    assertThat(rig.bench.diagnostics).isEmpty();
  }

  @Test
  void aWrongRateGarblesBothWays() {
    connect(LineFormat.parse("750000")).send(new byte[] {0x00});
    rig.setUp(0x01, 4, 0x03);
    print(0xFD);
    rig.time.advance(3 * CHARACTER);
    assertThat(shown).containsExactly(0b1110_0110);
    assertThat(rig.drain()).containsExactly(0xF0);
  }

  @Test
  void aParityErrorIsReportedWithBothSettings() {
    connect(LineFormat.parse("115200,8E1"));
    rig.setUp(0x01, 13, 0x0B);
    print(0x41);
    rig.runDry();
    assertThat(shown).containsExactly(0x41);
    assertThat(rig.bench.diagnostics)
        .containsExactly(
            "uart-line-mismatch: the terminal saw a parity error: it is set to 115,200 baud 8E1,"
                + " and the UART to 115,385 baud 8O1.");
  }

  @Test
  void bitsSoSlowThatTheyLookLikeBreaksAreReported() {
    connect(LineFormat.parse("115200"));
    rig.setUp(0x00, 12, 0x03);
    print(0xFF);
    rig.runDry();
    assertThat(shown).isEmpty();
    assertThat(rig.bench.diagnostics)
        .singleElement()
        .asString()
        .contains("framing error", "115,200 baud 8N1", "9,600 baud 8N1");
  }

  @Test
  void megabytesOfInputAreSaved() {
    Terminal terminal = connect(null);
    byte[] input = new byte[4 << 20];
    new Random(1).nextBytes(input);
    terminal.send(input);
    SavedState saved = SavedState.of(terminal);
    terminal.takeQueued();
    saved.restoreInto(terminal);

    byte[] restored = new byte[terminal.queued()];
    IntStream.range(0, restored.length).forEach(i -> restored[i] = (byte) terminal.takeQueued());
    assertThat(restored).isEqualTo(input);
  }
}
