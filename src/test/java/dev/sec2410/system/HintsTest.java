package dev.sec2410.system;

import static dev.sec2410.Until.resets;
import static dev.sec2410.Until.symbol;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sec2410.Fault;
import dev.sec2410.Sec2410;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A newcomer's ordinary mistakes get a message that names the cause. */
@Tag("any-engine")
class HintsTest {
  private static final String CHECKSUM = "firmware: checksum.elf";
  private static final String WATCHDOG = "firmware: watchdog.elf";
  private static final Duration MILLISECOND = Duration.ofMillis(1);

  @TempDir private Path folder;

  private Command test(String setUp, String steps, String... options) {
    Path file = new ScenarioFolder(folder).write("s.yaml", ScenarioFolder.text(setUp, steps));
    return Command.sec2410(Stream.concat(Stream.of("test", file), Stream.of(options)).toArray());
  }

  private static Sec2410 atMain() {
    Sec2410 chip = Checkout.builder("checksum.elf").build();
    chip.runUntil(symbol("main"));
    return chip;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          wait: 100ms | ms), with 1 reset by WD_RESET that no step expected
          expect: { resets: 0 } ; wait: 100ms | that no step expected
          wait: 100ms ; expect: { resets: 0, cause: LOCKUP } | that no step expected
          expect: { reset: WD_RESET } ; wait: 50ms | ms)
          wait: 100ms ; expect: { resets: 1 } | ms)
          wait: 100ms ; expect: { resets: 1, cause: WD_RESET } | ms)
          wait: 1ms ; reset ; wait: 1ms | ms)
          """)
  void aPassTellsOfTheWatchdogsResetsThatNoStepExpected(String steps, String end) {
    assertThat(test(WATCHDOG, steps).expect(0).out()).endsWith(end + "\n1 passed, 0 failed\n");
  }

  @Test
  void aPassTellsOfLockups() {
    String steps = "run-until: main ; write: { $faultmask: 1, $pc: 0x38000 } ; wait: 1ms";
    assertThat(test(CHECKSUM + ", on-lockup: reset", steps).expect(0).out())
        .contains(", with 1 reset by LOCKUP that no step expected");
  }

  @Test
  void theFirstLineAtALimitTellsOfTheWatchdog() {
    try (Sec2410 chip = Checkout.builder("watchdog.elf").build()) {
      assertThat(chip.run(MILLISECOND).message()).contains("within 1.000 ms.\n");
      chip.runUntil(resets(1));
      assertThat(chip.run(Duration.ZERO).message().lines().findFirst().orElseThrow())
          .endsWith(". The chip has had 1 reset by WD_RESET.");
    }
  }

  @Test
  void readsAndWritesByNameTakeOffsets() {
    try (Sec2410 chip = atMain()) {
      chip.write("buffer+4", 0x44332211);
      assertThat(chip.read8(chip.addressOf("buffer") + 5)).isEqualTo(0x22);
      assertThat(chip.read("buffer+0x5")).isEqualTo(0x443322);
      chip.writeBytes("buffer+254", new byte[] {1, 2});
      assertThat(chip.readBytes("buffer+253")).containsExactly(0, 1, 2);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> chip.writeBytes("buffer+254", new byte[3]))
          .withMessage("buffer+254 holds 2 bytes, not 3");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> chip.readBytes("buffer+256"))
          .withMessage("buffer+256 lies beyond the 256 bytes of buffer");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> chip.readBytes("0x60000+4"))
          .withMessageContaining("has no size");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          buffer.bad | write buffer+N
          buffer[3] | write buffer+N
          buffer[3].bad+2 | write buffer+N
          bufer[3] | did you mean buffer?
          ticks->next | a pointer is not followed
          main.c:31 | a source line has none
          UART->LSR | name a register as UART.LSR
          &buffer | such as buffer+4
          buffer + 4 | such as buffer+4
          zzzzzzzz | it may have been inlined
          """)
  void whatIsNoSymbolGetsItsRealCause(String name, String cause) {
    try (Sec2410 chip = Checkout.builder("checksum.elf").build()) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> chip.read(name))
          .withMessageContaining(cause);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0xE000E100, 0xE000E200, 0x1000, define TIMER_0_IRQHandler",
    "0xE000E100, 0xE000E200, 0x40, 'call interrupt_attach(6, handler)'",
    "0xE000E180, 0xE000ED04, 0x10000000, define PendSV_Handler"
  })
  void theDefaultHandlerNamesTheOneThatIsMissing(long enable, long pend, int bit, String advice) {
    try (Sec2410 chip = atMain()) {
      chip.write32((int) enable, bit);
      chip.write32((int) pend, bit);
      assertThat(chip.run(MILLISECOND).message()).contains(advice);
    }
  }

  @Test
  void aCallThatFailsBeforeMainSaysSo() {
    String advice = "run to main first";
    try (Sec2410 chip = Checkout.builder("checksum.elf").build()) {
      assertThatThrownBy(() -> chip.call(0x38000)).hasMessageContaining(advice);
      chip.reset();
      assertThatThrownBy(() -> chip.call(0x38000)).hasMessageContaining(advice);
      chip.reset();
      chip.runUntil(symbol("main"));
      assertThatThrownBy(() -> chip.call(0x38000))
          .hasMessageContaining("0x00038000")
          .hasMessageNotContaining(advice);
    }
    assertThat(test(CHECKSUM, "call: 0x38000").expect(1).out()).contains(advice);
  }

  @Test
  void aChipWithoutImagesSaysSoFirst() {
    assertThat(Command.sec2410("run").expect(1).err())
        .startsWith("The boot failed, since the chip was given no firmware.\n");
    assertThat(Command.sec2410("run", "--until", "main").refusal()).contains("given no firmware");
  }

  @Test
  void aFailureShowsTheLastInput() {
    String fail = " ; expect: { resets: 1 }";
    assertThat(test(CHECKSUM, "send: a ; send: 1234\\n" + fail).expect(1).out())
        .contains("Last sent:  \"1234\\\\n\"\n", "only within double quotes");
    assertThat(test(CHECKSUM, "send: \"1234\\r\\n\"" + fail).expect(1).out())
        .contains("Last sent:  \"1234\\r\\n\"\n  Console:");
    assertThat(test(CHECKSUM, "send-bytes: 02 FF" + fail).expect(1).out())
        .contains("Last sent:  02 FF\n");
    assertThat(test(CHECKSUM, "mark: a" + fail).expect(1).out()).doesNotContain("Last sent");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          expect: { memory: { 0xFF000: 0 } }
          expect: { memory: { 0xFF000: { bytes: 00 00 } } }
          write: { 0xFF000: 0 }
          write: { 0xFF000: { text: a } }
          """)
  void aScenarioRefusesTheUnusedCodeSpace(String step) {
    assertThat(test(CHECKSUM, step).refusal())
        .contains("s.yaml:2:", "there is no memory at 0x000FF000");
  }

  @Test
  void theApiReadsZeroThereAndTheBareBoardHasItsRomThere() {
    try (Sec2410 chip = atMain()) {
      assertThat(chip.read32(0xFF000)).isZero();
    }
    test("board: bare-m3", "expect: { memory: { 0x08000000: 0 } }").expect(0);
  }

  @ParameterizedTest
  @CsvSource({"chip.power-loss, off", "card.removal, out"})
  void aFaultSuggestsItsOwnTime(String fault, String parameter) {
    try (Sec2410 chip = Checkout.builder("checksum.elf").build()) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> chip.inject(Fault.parse(fault + " for=10ms")))
          .withMessageEndingWith("did you mean " + parameter + "=10ms?");
    }
  }

  @Test
  void listsOfNamesAreWhole() {
    assertThat(test(CHECKSUM, "power-cycle").refusal())
        .contains("reset, write, wait, run-until")
        .doesNotContain("...");
    assertThat(test(CHECKSUM, "write: { SC.ZZZ: 0 }").refusal().split(", SC\\.", -1))
        .hasSizeGreaterThan(21)
        .noneMatch(part -> part.contains("..."));
  }

  @Test
  void runTakesALimitAndWarnsOfAReportThatIsNoPage() throws IOException {
    Path image = Checkout.image("checksum.elf");
    Path page = folder.resolve("x.HTML");
    assertThat(Command.sec2410("run", image, "--limit", "2ms", "--report", page).expect(124).err())
        .contains("within 2.000 ms", "use --html");
    assertThat(Files.readString(page)).startsWith("{");
    Path json = folder.resolve("x.json");
    assertThat(Command.sec2410("run", image, "--limit", "2ms", "--report", json).err())
        .doesNotContain("--html");
  }

  @Test
  void testMakesEveryScenarioStrict() {
    String misuse = "run-until: main ; { call: crc32, args: [0xFF000, 1] }";
    test(CHECKSUM, misuse).expect(0);
    assertThat(test(CHECKSUM, misuse, "--strict").expect(1).out()).contains("unused-address");
    test(CHECKSUM + ", strict: true", misuse).expect(1);
    test(CHECKSUM + ", strict: true", misuse, "--allow", "unused-address").expect(0);
    test(CHECKSUM + ", allow: unused-address", misuse, "--strict").expect(0);
  }

  @Test
  void testsSeedTakesThePlaceOfTheFiles() {
    String random = CHECKSUM + ", set: { ram.random: true }, seed: ";
    String show = "expect: { memory: { buffer+0: 0 } }";
    String ofSeven = test(random + 7, show).expect(1).out();
    assertThat(test(random + 5, show).expect(1).out()).isNotEqualTo(ofSeven);
    assertThat(test(random + 5, show, "--seed", "0x7").out()).isEqualTo(ofSeven);
  }
}
