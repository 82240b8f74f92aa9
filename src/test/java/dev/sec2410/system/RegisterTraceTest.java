package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sec2410.Sec2410;
import dev.sec2410.Snapshot;
import dev.sec2410.Trace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Traces of register accesses. */
class RegisterTraceTest {
  private static final int DEV_CLK_EN = 0x6200_0404;
  private static final int UART = 0x4002_4000;
  private static final int GPIO_OUT_EN = 0x4000_0830;
  private static final int GPIO_OUT = 0x4000_0834;

  @TempDir private Path folder;

  private Path file() {
    return folder.resolve("registers.txt");
  }

  /** Each without its cycle, a place that is an address, and runs of spaces. */
  private List<String> rows() throws IOException {
    return Files.readAllLines(file()).stream()
        .skip(1)
        .map(row -> row.replaceAll("^ *\\d+ +|(?<=  )0x000001\\w\\w(  |$)", ""))
        .map(row -> row.replaceAll(" +", " ").strip())
        .toList();
  }

  private List<String> trace(Thumb code, String... names) throws IOException {
    try (Sec2410 chip = code.exit(0).builder().build()) {
      Trace.registers(chip, file(), names);
      chip.run();
    }
    return rows();
  }

  private static Thumb withUart() {
    return new Thumb(0).store(DEV_CLK_EN, 0x100);
  }

  @Test
  void aRowHasTheRegistersFieldsAndTheFirmwaresPlace() throws IOException {
    try (Sec2410 chip = Checkout.builder("hello.elf").build()) {
      Trace.registers(chip, file(), "UART.LCR", "UART.THR");
      chip.run();
    }
    assertThat(rows().get(1))
        .matches(
            "write UART.LCR 0x03 uart_init\\+0x\\w+ \\(uart.c:\\d+\\) WORD_LEN=3 STOP_BITS=0"
                + " PARITY_EN=0 PARITY_SEL=0 STICK_PARITY=0 BREAK_CTL=0 DLAB=0");
    assertThat(rows().stream().skip(2).map(row -> row.replaceAll(".*TX_DATA=0x", "")))
        .map(digits -> Character.toString(Integer.parseInt(digits, 16)))
        .containsExactly("Hello from the SEC2410!\n".split("(?<=.)(?=.|\n)", -1));
  }

  @Test
  void aRowsCycleIsWhenTheBlockSawTheAccess() throws IOException {
    long[] edge = {0};
    Thumb code = new Thumb(0).store(GPIO_OUT_EN, 8).store(GPIO_OUT, 8);
    try (Sec2410 chip = code.exit(0).builder().build()) {
      Trace.registers(chip, file(), "GPIO.OUT");
      chip.pin("GPIO3").onChange((high, cycle) -> edge[0] = cycle);
      chip.run();
    }
    assertThat(Files.readAllLines(file()).get(1))
        .matches(" +" + edge[0] + " +write +GPIO.OUT +0x00000008 +0x00000122");
  }

  @Test
  void theRegisterIsTheOneThatAnsweredAlsoWhereTheAccessChangesDlab() throws IOException {
    Thumb code = withUart().store(UART, 0x8300_0041).storeByte(UART, 7).load(UART);
    assertThat(trace(code, "UART"))
        .map(row -> row.replaceAll("(0x\\w+) .*", "$1"))
        .containsExactly(
            "write UART.THR 0x41",
            "write UART.IER 0x00",
            "write UART.FCR 0x00",
            "write UART.LCR 0x83",
            "write UART.DLL 0x07",
            "read UART.DLL 0x07",
            "read UART.DLM 0x00",
            "read UART.IIR 0x01",
            "read UART.LCR 0x83");
  }

  @Test
  void aNarrowAccessShowsOnlyItsBytesAndTheirFields() throws IOException {
    assertThat(trace(new Thumb(0).storeByte(DEV_CLK_EN + 1, 0x04)).get(0))
        .startsWith("write CLK.DEV_CLK_EN 0x....04.. UART_CLK_EN=0 SC_CLK_EN=0 SPI_CLK_EN=1")
        .doesNotContain("SDC1_CLK_EN");
  }

  @Test
  void aBitBandAccessShowsTheWholeValueThatReachedTheRegister() throws IOException {
    int bit9 = 0x4200_0000 + 32 * 0x834 + 4 * 9;
    Thumb code = new Thumb(0).store(GPIO_OUT, 0x80).store(bit9, 1).load(bit9).storeByte(bit9, 0);
    assertThat(trace(code.store(0x2200_0000, 1), "GPIO"))
        .containsExactly(
            "write GPIO.OUT 0x00000080",
            "write GPIO.OUT 0x00000280 (bit 9 by its alias)",
            "read GPIO.OUT 0x00000280 (bit 9 by its alias)",
            "write GPIO.OUT 0x....00.. (bit 9 by its alias)");
  }

  @Test
  void busErrorsAndEmptyOffsetsHaveRows() throws IOException {
    assertThat(trace(new Thumb(0).store(0x4000_0C10, 5).storeByte(UART + 3, 3)))
        .containsExactly(
            "write BRIDGE+0x010 0x00000005 (no register answers)",
            "write UART.LCR 0x03 (bus error)");
    assertThat(trace(new Thumb(0).load(0x7000_0000)))
        .containsExactly("read 0x70000000 0x........ (bus error)");
    assertThat(trace(new Thumb(0).load(0x7000_0000), "UART")).isEmpty();
    assertThat(trace(new Thumb(0).storeByte(UART + 3, 3), "UART.LCR")).hasSize(1);
    assertThat(trace(new Thumb(0).storeByte(UART + 3, 3), "UART.IER")).isEmpty();
  }

  @Test
  void aPollIsOneRowForEachRegisterThatItReads() throws IOException {
    Thumb code = new Thumb(0).load(GPIO_OUT_EN).set(2, 100);
    code.op(0x6808, 0x6848, 0x3A01, 0xD1FB); // 1: ldr r0, [r1]; ldr r0, [r1, #4]; subs r2, #1; bne
    code.op(0x6848).set(2, 2).op(0x6048, 0x3A01, 0xD1FC); // The same with str r0, [r1, #4].
    assertThat(trace(code))
        .map(row -> row.replaceAll("until \\d+", "until"))
        .containsExactly(
            "read GPIO.OUT_EN 0x00000000",
            "read GPIO.OUT_EN 0x00000000 (100 times, until)",
            "read GPIO.OUT 0x00000000 (100 times, until)",
            "read GPIO.OUT 0x00000000",
            "write GPIO.OUT 0x00000000",
            "write GPIO.OUT 0x00000000");
  }

  @ParameterizedTest
  @CsvSource({
    "TIMER0.CTL, TIMER0.CTL",
    "TIMER1, TIMER1.CTL TIMER1.RELOAD",
    "*.RELOAD, TIMER1.RELOAD"
  })
  void aFilterChoosesBlocksAndRegisters(String pattern, String registers) throws IOException {
    Thumb code = new Thumb(0).store(DEV_CLK_EN, 1 << 14).store(0x4002_0C00, 0);
    assertThat(trace(code.store(0x4002_0C80, 0).store(0x4002_0C88, 9), pattern))
        .map(row -> row.split(" ", -1)[1])
        .containsExactly(registers.split(" ", -1));
  }

  @Test
  void aPatternThatMatchesNothingOrABadPathIsRefused() {
    try (Sec2410 chip = withUart().builder().build()) {
      assertThatThrownBy(() -> Trace.registers(chip, file(), "UART.LCRR"))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageStartingWith(
              "no block or register matches 'UART.LCRR'; did you mean UART.LCR");
      assertThatThrownBy(() -> Trace.registers(chip, file().resolve("below")))
          .isInstanceOf(UncheckedIOException.class);
    }
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aRestoreIsMarkedAndADebuggersAccessIsNot() throws IOException {
    try (Sec2410 chip = new Thumb(0).load(GPIO_OUT).exit(0).builder().build()) {
      Trace.registers(chip, file());
      Snapshot start = chip.snapshot();
      chip.run();
      chip.restore(start);
      chip.write32(GPIO_OUT, 1);
      chip.run();
    }
    assertThat(rows())
        .containsExactly(
            "read GPIO.OUT 0x00000000", "# restored from a snapshot", "read GPIO.OUT 0x00000001");
  }

  @Test
  void itChangesNothingAndIsTheSameOnEachEngineHoweverTheRunIsCut() throws IOException {
    Recordings.assertRepeatable(Checkout.builder("rtos.elf"), 150_000, folder, Trace::registers);
  }

  @Test
  void aLongerOneTakesMoreDiskAndNoMoreMemory() throws IOException {
    Thumb code = withUart().set(1, UART + 3).set(0, 3);
    code.op(0x7008, 0x7808, 0xE7FC); // 1: strb r0, [r1]; ldrb r0, [r1]; b 1b
    try (Sec2410 chip = code.builder().build()) {
      long without = Recordings.leastAllocatedIn(chip, 20_000);
      Trace.registers(chip, file());
      assertThat(Recordings.leastAllocatedIn(chip, 20_000)).isLessThan(without + 1000);
    }
    assertThat(Files.size(file())).isGreaterThan(1_000_000);
  }
}
