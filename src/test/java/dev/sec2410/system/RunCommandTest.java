package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunCommandTest {
  private static final Path HELLO = Checkout.image("hello.elf");
  private static final Path ECHO = Checkout.image("echo.elf");

  @TempDir private Path folder;

  private Command run(Thumb code, Object... options) throws IOException {
    Stream<Object> first =
        Stream.of("run", code.save(folder), "--report", folder.resolve("report.json"));
    return Command.sec2410(Stream.concat(first, Stream.of(options)).toArray());
  }

  private String report() throws IOException {
    return Files.readString(folder.resolve("report.json"));
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0, passed",
    "3, 3, failed",
    "123, 123, failed",
    "124, 1, failed",
    "256, 1, failed",
    "-1, 1, failed"
  })
  void theFirmwaresStatusIsTheCommandsIfItFits(int own, int status, String outcome)
      throws IOException {
    run(new Thumb(0).exit(own)).expect(status);
    assertThat(report())
        .contains(
            "\"outcome\": \"" + outcome + "\"",
            "\"exitCode\": " + own + ",",
            "\"instructions\": 8,");
  }

  @ParameterizedTest
  @CsvSource({"0x80, 0", "0xC0, 1"})
  void simulationControlEndsARun(int value, int status) throws IOException {
    run(new Thumb(0).storeByte(0x6200_0443, value).op(Thumb.UDF)).expect(status);
  }

  @ParameterizedTest
  @CsvSource({"--max-time, 250ms, 15000000", "--max-cycles, 1001, 1001", "--seed, 1, 600000000"})
  void theLimitEndsARunOnItsCycle(String option, String value, long cycles) throws IOException {
    Command run = run(new Thumb(0).op(Thumb.WFI), option, value).expect(124);
    assertThat(run.err()).contains("asleep at 0x00000102");
    assertThat(report()).contains("\"outcome\": \"limit\"", "\"cycles\": " + cycles + ",");
  }

  @Test
  void untilPassesBeforeTheInstructionAndFailsIfTheFirmwareExitsFirst() throws IOException {
    assertThat(Command.sec2410("run", HELLO, "--until", "main").expect(0).out()).isEmpty();
    assertThat(run(new Thumb(0).exit(0), "--until", "0x4000").expect(1).err())
        .contains("0x00004000");
    assertThat(report()).contains("\"outcome\": \"failed\"");
  }

  @Test
  void entryPokeAndDumpActAsADebuggerWould() throws IOException {
    Thumb code = new Thumb(0).op(Thumb.UDF, Thumb.NOP).load(0x6_0000).op(0x3001, 0x6048);
    Path dump = folder.resolve("dump.bin");
    run(
            code,
            "--entry",
            "0x104",
            "--poke",
            "0x60000=0x11223344",
            "--until",
            code.here(),
            "--dump",
            "0x60003:5=" + dump)
        .expect(0);
    assertThat(dump).hasBinaryContent(new byte[] {0x11, 0x45, 0x33, 0x22, 0x11});
  }

  @Test
  void aCrashReportDecodesTheFaultAndNamesTheFunctionAndTheRegister() {
    Command run = Command.sec2410("run", Checkout.image("crash.elf")).expect(126);
    assertThat(run.out()).isEmpty();
    assertThat(run.err().lines())
        .satisfiesExactly(
            line ->
                assertThat(line)
                    .matches(
                        "BusFault at [0-9.]+ us \\(cycle \\d+\\): write to UART.LCR"
                            + " \\(0x40024003\\) while the block's clock is off."),
            line -> assertThat(line).isEqualTo("  Set DEV_CLK_EN.UART_CLK_EN first."),
            line -> assertThat(line).startsWith("  at uart_start (crash.c:4), 0x").contains("strb"),
            line -> assertThat(line).isEqualTo("  at main (crash.c:7)"),
            line -> assertThat(line).contains("CFSR.IMPRECISERR", "SHCSR.BUSFAULTENA is clear"),
            line -> assertThat(line).contains("spins for ever at HardFault_Handler"));
  }

  @Test
  void aWildJumpIsTracedToItsBranch() throws IOException {
    Command run = run(new Thumb(0).set(3, 0x5_0001).op(0x4798)).expect(126);
    assertThat(run.err()).contains("instruction fetch from 0x00050000", "at 0x00000108: blx r3");
  }

  @Test
  void aLockupIsACrashUnlessItIsToReset() throws IOException {
    Thumb code = new Thumb(0).vector(3).op(Thumb.UDF);
    assertThat(run(code).expect(126).err()).contains("undefined instruction 0xDE00", "locked up");
    assertThat(report()).contains("\"outcome\": \"crashed\"");
    assertThat(run(code, "--on-lockup", "reset", "--max-time", "1ms").expect(124).err())
        .contains("times, last by LOCKUP", "undefined instruction 0xDE00");
  }

  @Test
  void aFaultThatItsHandlerEndsOrResetsOnIsStillTold() throws IOException {
    Thumb exits =
        new Thumb(0).set(3, 0).op(0x4798).vector(3).store(0x6200_0440, 0xC000_0000 | 42 << 2);
    assertThat(run(exits).expect(1).err()).contains("is null", "USER_DEF = 42");
    Thumb resets = new Thumb(0).op(0xFA82_F24C).vector(3).store(0xE000_ED0C, 0x05FA_0004);
    assertThat(run(resets, "--max-time", "1ms").expect(124).err())
        .contains("by SYSRESETREQ", "-mcpu=cortex-m3");
  }

  @Test
  void anImageLinkedForAnotherAddressIsSuspected() throws IOException {
    Path image = Files.write(folder.resolve("flash.bin"), new Thumb(0x6000_0000).exit(0).bytes());
    assertThat(Command.sec2410("run", "--rom", image).expect(126).err())
        .contains("flash.bin: its reset vector, 0x60000101, points at nothing");
  }

  @Test
  void lostInputAndACutOffInterruptAreMentioned() throws IOException {
    Thumb code = withUart().storeByte(0x4002_4001, 1).op(Thumb.WFI);
    Command run =
        Command.fed(
            new ByteArrayInputStream(new byte[20]),
            "run",
            code.save(folder),
            "--uart-in",
            "-",
            "--strict");
    assertThat(run.expect(124).err()).contains("uart-receive-overrun", "4 times", "MCR.OUT2");
  }

  /** Begins an image by setting the UART to 9600 8N1 with its FIFOs. */
  private static Thumb withUart() {
    Thumb code =
        new Thumb(0).store(0x6200_0404, 0x100).storeByte(0x4000_080A, 2).storeByte(0x4002_4330, 1);
    return code.storeByte(0x4002_4003, 0x80)
        .storeByte(0x4002_4000, 12)
        .storeByte(0x4002_4003, 3)
        .storeByte(0x4002_4002, 1);
  }

  @Test
  void aRepeatedDiagnosticPrintsOnceWithACountAndFailsAStrictRun() throws IOException {
    // Reads an unused address 25 times.
    Thumb code = new Thumb(0).set(1, 0x10_0000).op(0x2219, 0x6808, 0x3A01, 0xD1FC).exit(0);
    assertThat(run(code).expect(0).err()).containsOnlyOnce("unused-address").contains("25 times");
    assertThat(run(code, "--strict").expect(1).err()).containsOnlyOnce("0x00100000");
    run(code, "--strict", "--allow", "unused-address").expect(0);
  }

  @Test
  void whatIsStillInTheUartAtTheEndIsShownButNotCounted() throws IOException {
    Thumb code = withUart().storeByte(0x4002_4000, 'o').storeByte(0x4002_4000, 'k').exit(0);
    assertThat(run(code).expect(0).out()).isEqualTo("ok");
    assertThat(report()).containsPattern("\"cycles\": \\d{2,3},");
  }

  @Test
  void aTerminalAtTheWrongRateGarbles() {
    assertThat(Command.sec2410("run", HELLO, "--terminal", "115200").out()).startsWith("Hello");
    Command run = Command.sec2410("run", HELLO, "--terminal", "57600");
    assertThat(run.out()).isNotEmpty().doesNotContain("Hello");
    assertThat(run.err()).contains("uart-line-mismatch");
  }

  @Test
  void standardInputFeedsTheUartEvenIfItIsLate() throws Exception {
    PipedOutputStream keyboard = new PipedOutputStream();
    InputStream in = new PipedInputStream(keyboard);
    ScheduledExecutorService later = Executors.newSingleThreadScheduledExecutor();
    try {
      later.schedule(
          () -> {
            keyboard.write("late\nquit\n".getBytes(UTF_8));
            keyboard.close();
            return null;
          },
          300,
          TimeUnit.MILLISECONDS);
      assertThat(Command.fed(in, "run", ECHO).expect(0).out())
          .isEqualTo("echo ready\nlate\nquit\n");
    } finally {
      later.shutdown();
    }
  }

  @Test
  void anOpenButSilentInputDoesNotOutlastTheLimit() throws IOException {
    try (PipedOutputStream keyboard = new PipedOutputStream()) {
      Command run = Command.fed(new PipedInputStream(keyboard), "run", ECHO, "--max-time", "50ms");
      assertThat(run.expect(124).err()).contains("UART input would wake it");
    }
  }

  @Test
  void aFileFeedsEveryByteValueRepeatably() throws IOException {
    byte[] bytes = new byte[257];
    IntStream.range(0, 256).forEach(i -> bytes[i] = (byte) (i == 4 ? 0 : i));
    bytes[256] = 4;
    Path file = Files.write(folder.resolve("in.bin"), bytes);
    Object[] arguments = {
      "run", ECHO, "--uart-in", file, "--report", folder.resolve("report.json")
    };
    assertThat(Command.sec2410(arguments).expect(0).bytes()).endsWith(Arrays.copyOf(bytes, 256));
    String first = report();
    Command.sec2410(arguments);
    assertThat(report()).isEqualTo(first);
  }

  @Test
  void semihostingReadsStandardInputToItsEnd() {
    InputStream in = new ByteArrayInputStream("one\ntwo".getBytes(UTF_8));
    assertThat(Command.fed(in, "run", Checkout.image("tests/cat.elf")).expect(0).out())
        .isEqualTo("ONE\nTWO");
  }

  @Test
  void withoutAnImageTheBootFails() {
    assertThat(Command.sec2410("run").expect(1).err()).contains("The SPI flash is erased");
  }

  @Test
  void helpAndVersionGoToStandardOutput() {
    assertThat(Command.sec2410("--version").expect(0).out())
        .matches("sec2410 \\d+\\.\\d+\\.\\d+\\S*\\s");
    assertThat(Command.sec2410("--help").expect(0).out()).contains("run");
    assertThat(Command.sec2410("run", "--help").expect(0).out()).contains("--max-time", "126");
  }
}
