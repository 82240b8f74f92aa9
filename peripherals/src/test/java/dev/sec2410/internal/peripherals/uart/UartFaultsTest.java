package dev.sec2410.internal.peripherals.uart;

import static dev.sec2410.internal.peripherals.uart.Rig.BIT;
import static dev.sec2410.internal.peripherals.uart.Rig.CHARACTER;
import static dev.sec2410.internal.peripherals.uart.Rig.FCR;
import static dev.sec2410.internal.peripherals.uart.Rig.LSR;
import static dev.sec2410.internal.peripherals.uart.Rig.PULSE;
import static dev.sec2410.internal.peripherals.uart.Rig.RBR;
import static dev.sec2410.internal.peripherals.uart.Rig.THR;
import static dev.sec2410.internal.peripherals.uart.UartFaultTypes.BREAK;
import static dev.sec2410.internal.peripherals.uart.UartFaultTypes.FRAMING;
import static dev.sec2410.internal.peripherals.uart.UartFaultTypes.OVERRUN;
import static dev.sec2410.internal.peripherals.uart.UartFaultTypes.PARITY;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.bus.BusError;
import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.core.signal.Drive;
import dev.sec2410.internal.core.state.SavedState;
import dev.sec2410.internal.core.state.Stateful;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** LSR: data ready 0x01, overrun 0x02, parity 0x04, framing 0x08, break 0x10. */
class UartFaultsTest {
  private static final int EIGHT_N_ONE = 0x03;
  private static final int EIGHT_E_ONE = 0x1B;

  private Rig rig = new Rig();
  private Terminal terminal = connect();

  private Terminal connect() {
    rig.rxDriver.set(Drive.RELEASED);
    return new Terminal(rig.time, rig.tx, rig.rx, rig.uart, null, value -> {}, rig.bench);
  }

  private void setUp(int lcr, int fcr) {
    rig.setUp(0x01, 4, lcr).write(FCR, fcr);
    rig.runDry();
  }

  private void send(String text) {
    terminal.send(text.getBytes(StandardCharsets.ISO_8859_1));
  }

  private void awaitStartBit() {
    while (rig.rx.isHigh()) {
      rig.time.advance(1);
    }
  }

  private String sampleRx(int bits) {
    awaitStartBit();
    StringBuilder levels = new StringBuilder();
    for (int i = 0; i < bits; i++) {
      rig.time.advance(BIT / 2);
      levels.append(rig.rx.isHigh() ? '1' : '0');
      rig.time.advance(BIT / 2);
    }
    return levels.toString();
  }

  /** Each character in the end, after the error bits of LSR that come with it. */
  private List<Integer> received() {
    rig.runDry();
    List<Integer> characters = new ArrayList<>();
    for (int lsr = rig.read(LSR); (lsr & 0x01) != 0; lsr = rig.read(LSR)) {
      characters.add((lsr & 0x1E) << 8 | rig.read(RBR));
    }
    return characters;
  }

  private int readAsTheCoreDoes() throws BusError {
    rig.time.advance(rig.bench.bus.decode(RBR).beginTransfer(RBR, 1, false));
    return rig.read(RBR);
  }

  private void moveToANewBench() {
    Stateful all =
        state -> {
          rig.exchange(state);
          state.part("terminal", terminal);
        };
    SavedState saved = SavedState.of(all);
    rig = new Rig();
    terminal = connect();
    saved.restoreInto(all);
    assertThat(SavedState.of(all).differences(saved)).isEmpty();
  }

  @Test
  void theParityBitOfTheChosenCharacterIsInverted() {
    setUp(EIGHT_E_ONE, 0x01);
    rig.faults.inject(PARITY, "uart.character=2");
    send("AAA");
    assertThat(sampleRx(14)).isEqualTo("01000001001" + "010");
    moveToANewBench();
    assertThat(sampleRx(19)).isEqualTo("00001011" + "01000001001");
    assertThat(received()).containsExactly(0x41, 0x0441, 0x41);
  }

  @Test
  void aDataBitCanBeInvertedInstead() {
    setUp(EIGHT_E_ONE, 0x01);
    rig.faults.inject(PARITY, "bit=7");
    send("AB");
    assertThat(received()).containsExactly(0x04C1, 0x42);
  }

  @ParameterizedTest
  @CsvSource({"0x03, bit=0", "0x1A, bit=7"})
  void aLineWithoutParityOrWithoutThatBitIsLeftAlone(int lcr, String bit) {
    setUp(lcr, 0x01);
    Injection fault = rig.faults.inject(PARITY, bit);
    send("A");
    assertThat(received()).containsExactly(0x41);
    assertThat(fault.firings()).isZero();
  }

  /** Table 9.15: the receiver takes the bad stop bit for a start bit. */
  @Test
  void aBadStopBitGivesAFramingErrorAndAnExtraCharacter() {
    setUp(EIGHT_N_ONE, 0x01);
    rig.faults.inject(FRAMING);
    send("\u00C1B");
    assertThat(sampleRx(12)).isEqualTo("0100000110" + "11");
    moveToANewBench();
    assertThat(received()).containsExactly(0x08C1, 0xFF, 0x42);
  }

  @Test
  void aZeroWithABadStopBitIsNoBreak() {
    setUp(EIGHT_N_ONE, 0x01);
    rig.faults.inject(FRAMING);
    send("\0B");
    assertThat(received()).containsExactly(0x0800, 0x42);
  }

  @ParameterizedTest
  @CsvSource({"0x03, times=1, 3200", "0x0B, width=6000, 6000", "0x03, width=1, 1760"})
  void aBreakWaitsForTheUartAndHoldsAnIdleLine(int lcr, String setting, int ticks) {
    Injection fault = rig.faults.inject(BREAK, setting);
    rig.time.advance(CHARACTER);
    assertThat(fault.firings()).isZero();
    moveToANewBench();
    rig.setUp(0x01, 4, lcr);
    awaitStartBit();
    rig.time.advance(ticks - 1);
    moveToANewBench();
    assertThat(rig.rx.isHigh()).isFalse();
    rig.time.advance(1);
    assertThat(rig.rx.isHigh()).isTrue();
    assertThat(received()).singleElement().matches(status -> (status & 0x10FF) == 0x1000);
  }

  @Test
  void aBreakFollowsTheCharacterThatTriggersIt() {
    setUp(EIGHT_N_ONE, 0x01);
    rig.faults.inject(BREAK, "uart.character=1");
    send("AB");
    assertThat(received()).containsExactly(0x41, 0x1800, 0x42);
  }

  @Test
  void aBreakThatAResetCutsIsNotSentAgainAsInput() {
    setUp(EIGHT_N_ONE, 0x01);
    rig.faults.inject(BREAK);
    awaitStartBit();
    rig.resetChip();
    assertThat(terminal.queued()).isZero();
    assertThat(rig.rx.isHigh()).isTrue();
  }

  @Test
  void theUartsOwnCharactersCanTriggerAFault() {
    setUp(EIGHT_N_ONE, 0x01);
    Injection fault = rig.faults.inject(BREAK, "uart.output=2");
    rig.write(THR, 1);
    rig.write(THR, 2);
    rig.time.advance(CHARACTER + PULSE);
    assertThat(fault.firings()).isZero();
    assertThat(received()).containsExactly(0x1800);
  }

  @Test
  void anOverrunFillsTheFifoWithInputAndLosesWhatFollows() throws BusError {
    setUp(EIGHT_N_ONE, 0x01);
    rig.faults.inject(OVERRUN, "lost=2", "uart.character=2");
    send("abcdefghijklmnopqrst");
    rig.time.advance(3 * CHARACTER);
    moveToANewBench();
    assertThat(rig.read(LSR) & 0x02).isZero();
    assertThat(readAsTheCoreDoes()).isEqualTo('a');
    assertThat(rig.read(LSR) & 0x02).isEqualTo(0x02);
    assertThat(readAsTheCoreDoes()).isEqualTo('b');
    assertThat(received()).hasSize(16).endsWith((int) 'p', (int) 's', (int) 't');
    assertThat(rig.bench.misuses).isEmpty();
  }

  @Test
  void withoutAFifoTheFillerOverwritesTheOnlyCharacter() throws BusError {
    setUp(EIGHT_N_ONE, 0x00);
    rig.faults.inject(OVERRUN, "fill=0x7E");
    send("a");
    rig.time.advance(CHARACTER + PULSE);
    assertThat(readAsTheCoreDoes()).isEqualTo(0x7E);
    assertThat(rig.read(LSR) & 0x03).isEqualTo(0x02);
    assertThat(received()).isEmpty();
  }

  @Test
  void aReadThatWasUnderWayDoesNotAvertTheOverrun() throws BusError {
    setUp(EIGHT_N_ONE, 0x00);
    rig.faults.inject(OVERRUN, "uart.character=2");
    send("abcd");
    awaitStartBit();
    rig.time.advance(CHARACTER + 1);
    assertThat(rig.read(RBR)).isEqualTo('a');
    assertThat(readAsTheCoreDoes()).isEqualTo('c');
    assertThat(rig.read(LSR) & 0x02).isEqualTo(0x02);
  }

  @Test
  void afterAnyMixOfFaultsResetsAndRestoresTheLineComesToRestAndWorks() throws BusError {
    Random random = new Random(6);
    setUp(EIGHT_E_ONE, 0x01);
    for (int step = 0; step < 400; step++) {
      switch (random.nextInt(8)) {
        case 0 -> rig.faults.inject(UartFaultTypes.ALL.get(random.nextInt(4)), "for=20000");
        case 1 -> send("x\0");
        case 2 -> readAsTheCoreDoes();
        case 3 -> moveToANewBench();
        case 4 -> {
          rig.resetChip();
          rig.setUp(0x01, 2 + random.nextInt(3), random.nextInt(0x40));
        }
        default -> rig.time.advance(random.nextInt(3 * CHARACTER));
      }
    }
    rig.runDry();
    assertThat(rig.rx.isHigh()).isTrue();
    assertThat(terminal.queued()).isZero();
    setUp(EIGHT_N_ONE, 0x01);
    received();
    send("ok");
    assertThat(received()).containsExactly((int) 'o', (int) 'k');
  }
}
