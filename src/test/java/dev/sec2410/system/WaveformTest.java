package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sec2410.Board;
import dev.sec2410.Sec2410;
import dev.sec2410.Snapshot;
import dev.sec2410.Trace;
import dev.sec2410.Until;
import dev.sec2410.VirtualCard;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Waveforms of pins, interrupts and exceptions. */
class WaveformTest {
  private static final double BIT = 60_000_000 / 115_200.0;
  private static final int FLASH = 0x6000_0000;

  @TempDir private Path folder;

  private Path file() {
    return folder.resolve("run.vcd");
  }

  private Vcd read() throws IOException {
    return new Vcd(file());
  }

  private Set<String> namesFor(String... patterns) throws IOException {
    try (Sec2410 chip = new Thumb(0).exit(0).builder().build()) {
      Trace.waveform(chip, file(), patterns);
    }
    return read().names();
  }

  @Test
  void eachPinIsThereUnderItsFunctionAndItsNumber() throws IOException {
    assertThat(namesFor())
        .contains("UART_TX", "GPIO11", "SC_IO", "GPIO31", "SC_RST_N", "SPI_CEN", "RESET_N", "TOUT3")
        .contains("IRQ_UART_INT", "PENDING_TIMER_0", "PENDING_SYSTICK", "EXCEPTION");
  }

  @ParameterizedTest
  @CsvSource({
    "UART_*, UART_TX UART_RX",
    "SC_IO GPIO7 SC_RST, GPIO7 SC_RST SC_IO",
    "GPIO11 UART_TX UART_T*, GPIO11 UART_TX",
    "*_TIMER_0 S*I*_D*O, SPI_DO IRQ_TIMER_0 PENDING_TIMER_0"
  })
  void aFilterChoosesSignalsUnderTheNamesThatItMatches(String patterns, String names)
      throws IOException {
    assertThat(namesFor(patterns.split(" ", -1))).containsExactly(names.split(" ", -1));
  }

  @Test
  void aPatternThatMatchesNothingIsRefusedBeforeAnyFileIsMade() {
    assertThatThrownBy(() -> namesFor("SC_IO", "UART_TXD"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageStartingWith("no signal matches 'UART_TXD'; did you mean UART_TX");
    assertThatThrownBy(() -> namesFor("SC_IO*O")).hasMessageContaining("'SC_IO*O'");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aTestsEdgesAreAtTheirCyclesAndAGlitchWithoutAWidthIsNone() throws IOException {
    try (Sec2410 chip = new Thumb(0).op(Thumb.SPIN).builder().build()) {
      Trace.waveform(chip, file());
      chip.pin("GPIO3").after(Duration.ofNanos(1000)).drive(true);
      chip.pin("GPIO3").after(Duration.ofNanos(1017)).drive(false);
      chip.runCycles(100);
      chip.pin("GPIO3").drive(true);
      chip.pin("GPIO3").drive(false);
    }
    assertThat(read().times("VBUS_DET", 1)).containsExactly(60.0);
    assertThat(read().times("GPIO3", 0)).containsExactly(61.0);
    assertThat(Files.readAllLines(file())).contains("#1000", "#1017");
  }

  @Test
  void aTimersPulsePendsItsInterruptWhoseHandlerIsThenActive() throws IOException {
    Thumb code = new Thumb(0).store(0x6200_0404, 1 << 14).store(0xE000_E100, 1 << 12);
    code.store(0x4002_0C00, 0).store(0x4002_0C08, 999).store(0x4002_0C00, 0x81);
    code.op(Thumb.WFI, 0xE7FD).vector(16 + 12).op(Thumb.RETURN); // 1: wfi; b 1b
    try (Sec2410 chip = code.builder().build()) {
      Trace.waveform(chip, file());
      chip.runCycles(3500);
    }
    Vcd vcd = read();
    List<Double> requests = vcd.times("IRQ_TIMER_0", 1);
    double last = requests.get(requests.size() - 1);
    assertThat(requests).endsWith(last - 2000, last - 1000, last);
    assertThat(vcd.times("IRQ_TIMER_0", 0)).endsWith(last + 0.5);
    assertThat(vcd.times("PENDING_TIMER_0", 1)).isEqualTo(requests);
    // Of an entry's 12 cycles, the last 2 fetch and decode the handler's first instruction.
    assertThat(vcd.times("EXCEPTION", 28)).endsWith(last + 10);
    assertThat(vcd.times("PENDING_TIMER_0", 0)).isEqualTo(vcd.times("EXCEPTION", 28));
    assertThat(vcd.values("EXCEPTION")).startsWith(0L, 28L, 0L, 28L, 0L, 28L, 0L);
  }

  @Test
  void anInterruptThatIsNotEnabledStaysPendingUntilAReset() throws IOException {
    long resetAt;
    try (Sec2410 chip = new Thumb(0).store(0xE000_E200, 1 << 14).exit(0).builder().build()) {
      Trace.waveform(chip, file());
      resetAt = chip.run().cycles();
      chip.reset();
    }
    assertThat(read().values("PENDING_UART_INT")).containsExactly(0L, 1L, 0L);
    assertThat(read().times("PENDING_UART_INT", 0)).containsExactly((double) resetAt);
    assertThat(read().values("IRQ_UART_INT")).containsExactly(0L);
  }

  @Test
  void theBareBoardHasOnlyTheCoresSignals() throws IOException {
    Thumb code = new Thumb(0x0800_0000, 0x2000_1000).op(0xDF00).exit(0); // svc 0
    code.vector(11).op(Thumb.RETURN);
    try (Sec2410 chip = Sec2410.builder(Board.BARE_M3).firmware(code.bytes(), 0).build()) {
      Trace.waveform(chip, file());
      chip.run();
    }
    assertThat(read().names())
        .containsExactly(
            "EXCEPTION", "PENDING_NMI", "PENDING_PENDSV", "PENDING_SYSTICK", "TIME_SHIFT");
    assertThat(read().values("EXCEPTION")).containsExactly(0L, 11L, 0L);
  }

  @Test
  void aRunningCardClockIsHighAndHasItsFrequencyBesideIt() throws IOException {
    try (Sec2410 chip = Checkout.builder("smartcard.elf").card(VirtualCard::t0).build()) {
      Trace.waveform(chip, file(), "SC_CLK*");
      chip.runUntil(Until.pin("SC_RST_N", true));
    }
    assertThat(read().values("SC_CLK_HZ")).containsExactly(0L, 4_000_000L);
    assertThat(read().times("SC_CLK", 1)).isEqualTo(read().times("SC_CLK_HZ", 4_000_000));
  }

  @Test
  void whatTheUartSendsAfterTheFirmwareHasEndedIsThereWithItsStopBit() throws IOException {
    long cycles;
    try (Sec2410 chip = new Thumb(0).print('\u00FF').exit(0).builder().build()) {
      Trace.waveform(chip, file());
      cycles = chip.run().cycles();
    }
    assertThat(cycles).isLessThan((long) BIT);
    assertThat(read().uart("UART_TX", BIT)).isEqualTo("\u00FF");
    assertThat(read().values("TIME_SHIFT")).containsExactly(0L);
  }

  @Test
  void timeGoesOnThroughAResetAfterTheEndAndThroughARestore() throws IOException {
    try (Sec2410 chip = new Thumb(0).print('A').exit(0).builder().build()) {
      Trace.waveform(chip, file());
      Snapshot start = chip.snapshot();
      chip.run();
      chip.reset();
      chip.pin("GPIO3").drive(true);
      chip.run();
      chip.restore(start);
      chip.run();
    }
    Vcd vcd = read();
    assertThat(vcd.uart("UART_TX", BIT)).isEqualTo("AAA");
    assertThat(vcd.values("TIME_SHIFT")).hasSize(3).isSorted();
    double shift = vcd.values("TIME_SHIFT").get(2);
    assertThat(vcd.times("GPIO3", 0)).containsExactly(shift);
    assertThat(vcd.times("UART_TX", 0)).contains(vcd.times("UART_TX", 0).get(0) + shift);
  }

  @Test
  void twoWaveformsOfOneRunBeginAndEndApart() throws IOException {
    Path part = folder.resolve("part.vcd");
    try (Sec2410 chip = Checkout.builder("hello.elf").build()) {
      Trace.waveform(chip, file(), "UART_TX");
      chip.runUntil(Until.console("Hello "));
      Trace trace = Trace.waveform(chip, part, "UART_TX");
      chip.runUntil(Until.console("from"));
      chip.runCycles(100);
      assertThat(part).doesNotExist();
      trace.close();
      chip.run();
    }
    assertThat(new Vcd(part).uart("UART_TX", BIT)).isEqualTo("from");
    assertThat(read().uart("UART_TX", BIT)).isEqualTo("Hello from the SEC2410!\n");
  }

  @ParameterizedTest
  @CsvSource({"rtos.elf, 200000", "rtos-spi.elf, 100000", "tests/conformance-spi.elf, 60000"})
  void itChangesNothingAndIsTheSameOnEachEngineHoweverTheRunIsCut(String image, long cycles)
      throws IOException {
    Recordings.assertRepeatable(Checkout.builder(image), cycles, folder, Trace::waveform);
  }

  /** Reads two words of the flash by turns, for ever. */
  private static Sec2410 busyFlash() {
    Thumb code = new Thumb(0).store(0x6200_0404, 1 << 10).set(1, FLASH);
    return code.op(0x6808, 0x6C08, 0xE7FC).builder().build(); // 1: ldr [r1]; ldr [r1, #64]; b 1b
  }

  @Test
  void aLongerOneTakesMoreDiskAndNoMoreMemory() throws IOException {
    try (Sec2410 chip = busyFlash()) {
      long without = Recordings.leastAllocatedIn(chip, 40_000);
      Trace.waveform(chip, file());
      assertThat(Recordings.leastAllocatedIn(chip, 40_000)).isLessThan(without + 1000);
    }
    assertThat(Files.size(file())).isGreaterThan(1_000_000);
  }

  @Test
  void aFullDiskEndsTheRun() {
    Path full = Path.of("/dev/full");
    assumeTrue(Files.isWritable(full));
    try (Sec2410 chip = busyFlash()) {
      Trace trace = Trace.waveform(chip, full);
      assertThatThrownBy(() -> chip.runCycles(50_000))
          .isInstanceOf(UncheckedIOException.class)
          .hasMessageContaining("/dev/full");
      assertThatThrownBy(trace::close).isInstanceOf(UncheckedIOException.class);
      chip.runCycles(1000);
    }
  }
}
