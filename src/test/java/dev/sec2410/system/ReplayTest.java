package dev.sec2410.system;

import static dev.sec2410.system.Command.sec2410;
import static dev.sec2410.system.Served.hear;
import static dev.sec2410.system.Served.say;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Sec2410;
import dev.sec2410.UartServer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --record} and {@code --replay}. */
class ReplayTest {
  private static final Path ECHO = Checkout.image("echo.elf");

  /** A record to tamper with. */
  private static String sample;

  @TempDir Path folder;
  private Path record;
  private Path report;

  @BeforeAll
  static void recordTheSample(@TempDir Path shared) throws IOException {
    Path file = shared.resolve("sample.rec");
    InputStream in = new ByteArrayInputStream("a\nquit\n".getBytes(UTF_8));
    Command.fed(in, "run", ECHO, "--uart-in", "-", "--record", file).expect(0);
    sample = Files.readString(file);
  }

  @BeforeEach
  void nameFiles() {
    record = folder.resolve("run.rec");
    report = folder.resolve("run.json");
  }

  private Command recorded(String input, Object image, Object... options) {
    InputStream in = new ByteArrayInputStream(input.getBytes(UTF_8));
    return Command.fed(in, Served.run(image, options, "--record", record, "--report", report));
  }

  private Command replay(Object image, Object... options) {
    return sec2410(Served.run(image, options, "--replay", record));
  }

  /** Replays on each engine, and returns the output. */
  private String assertRepeats(int status, Object image, Object... options) {
    Path again = folder.resolve("again.json");
    String output = "";
    for (String engine : List.of("unicorn", "jvm")) {
      Object[] words =
          Served.run(image, options, "--replay", record, "--report", again, "--engine", engine);
      output = sec2410(words).expect(status).out();
      assertThat(again).hasSameTextualContentAs(report);
    }
    return output;
  }

  private void edit(String pattern, String replacement) throws IOException {
    String text = Files.readString(record);
    assertThat(text).containsPattern(pattern);
    Files.writeString(record, text.replaceFirst(pattern, replacement));
  }

  @Test
  void aClientsSessionIsRepeatedToTheLastEdgeAndTheLastBit() throws Exception {
    Path[] files = {folder.resolve("1.vcd"), folder.resolve("1.snap")};
    Path[] again = {folder.resolve("2.vcd"), folder.resolve("2.snap")};
    Object[] options = {
      "--record", record, "--report", report, "--vcd", files[0], "--save-snapshot", files[1]
    };
    try (Served run = Served.uart(ECHO, options);
        Socket client = run.connect()) {
      hear(client, "echo ready\n");
      for (String word : List.of("one ", "two ", "three")) {
        say(client, word);
        hear(client, word);
      }
      run.interrupt().expect(124);
    }
    assertThat(assertRepeats(124, ECHO, "--vcd", again[0], "--save-snapshot", again[1]))
        .isEqualTo("echo ready\none two three");
    assertThat(again[0]).hasSameTextualContentAs(files[0]);
    assertThat(again[1]).hasSameBinaryContentAs(files[1]);
  }

  @ParameterizedTest
  @CsvSource({
    "echo.elf, 0, --strict",
    "echo.elf, 0, --uart-in=-",
    "tests/cat.elf, 0, --seed=7",
    "crash.elf, 126, --seed=0",
    "echo.elf, 124, --max-cycles=100001",
    "echo.elf, 0, --until=uart_print",
    "hello.elf, 1, --until=Default_Handler",
    "echo.elf, 0, --fault=uart.break character=2"
  })
  void standardInputAndEachWayToEndAreRepeated(String name, int status, String option) {
    Path image = Checkout.image(name);
    String output = recorded("some\nquit\n", image, option).expect(status).out();
    String same = option.startsWith("--uart-in") ? "--seed=0" : option;
    assertThat(assertRepeats(status, image, same)).isEqualTo(output);
  }

  @Test
  void aFailedBootIsRepeated() throws IOException {
    String erased = "--spi=" + Files.write(folder.resolve("spi.bin"), new byte[] {-1});
    recorded("", erased).expect(1);
    assertThat(assertRepeats(1, erased)).isEmpty();
  }

  @Test
  void aReplayEndsWhereItsRecordDoesUnlessItIsToldToEndSooner() {
    recorded("some", ECHO, "--max-time", "1min").expect(124);
    assertThat(assertRepeats(124, ECHO)).isEqualTo("echo ready\nsome");
    assertRepeats(124, ECHO, "--max-time", "2min");
    assertThat(replay(ECHO, "--max-time", "500us").expect(124).err()).contains("500.000 us");
    assertThat(replay(ECHO, "--until", "main").expect(0).out()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--seed=1 | seed: the default, and here 1",
        "--card=t1 | card: the default, and here ATR 3B 97 96 81 31 FE 45",
        "--set=ram.random=true | ram.random: the default, and here true",
        "--board=sec4410 | board: sec2410, and here sec4410",
        "--terminal=9600 | terminal: the default, and here",
        "--strict | strict: the default",
        "--on-lockup=reset | on lockup: the default, and here reset",
        "--semihosting-args=x | semihosting arguments: the default, and here 'x'",
        "--poke=0x60000=1 | pokes: the default, and here 4 bytes",
        "--entry=main | start: cycle 0 at",
        "--fault=uart.break | faults: the default, and here uart.break"
      })
  void anotherSettingIsRefused(String option, String difference) throws IOException {
    Files.writeString(record, sample);
    assertThat(replay(ECHO, option).refusal())
        .contains(record + ": the record is of another run (", difference);
  }

  @Test
  void otherFirmwareOrACardWithOtherAnswersIsRefused() throws IOException {
    Path card = folder.resolve("card.yaml");
    Files.writeString(card, "atr: 3B 00\ndefault: 90 00\n");
    recorded("", ECHO, "--card", card, "--max-cycles=10").expect(124);
    assertThat(replay(Checkout.image("hello.elf"), "--card", card).refusal()).contains("images: ");
    Files.writeString(card, "atr: 3B 00\ndefault: 6A 82\n");
    assertThat(replay(ECHO, "--card", card).refusal()).contains("card: ATR 3B 00");
  }

  /** Lines 1 to 4 are the heading, 5 and 6 the input, and the output begins on 7. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "(sent\\t0\\tconsole\\t)61 | $162 | :7 at | prints 62, and the record has 61 as byte 12",
        "out\\t(\\d+) | out\t1$1 | :7 at | prints 65, which the record has at",
        "stop\\t(\\d+) | 'out\t5000000\tconsole\t21\n"
            + "stop\t$1' | :8 at 83.333 ms | not go on to print 21",
        "(out.*) 0A\\n | '$1\n' | ' at ' | prints 0A, and the record has no more output",
        "(out.*)\\n | '$1 21\n' | :7 at | does not go on to print 21",
        "exited\\t0 | exited\t3 | ' at ' | it exits with status 0 after",
        "(stop\\t\\d+\\t)\\d | $19 | ' at ' | and the recorded one exits with status 0 after 9",
        "stop\\t(\\d+)\\d | stop\t$1 | ' at ' | it runs on after"
      })
  void aRunThatDepartsSaysWhere(String pattern, String replacement, String place, String cause)
      throws IOException {
    Files.writeString(record, sample);
    edit(pattern, replacement);
    assertThat(replay(ECHO).expect(1).err()).contains("departs from " + record + place, cause);
    assertThat(replay(ECHO, "--until=Default_Handler").expect(1).err()).contains(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sec2410 record | sec2410 baseline | 1: it is not a record",
        "record\\t1 | record\t2 | 1: it has format version 2",
        "sent | post | 5: 'post' is no kind of row",
        "console | spi | 5: 'spi' is no channel; the record is damaged, or of a newer emulator",
        "61 0A | 61 0G | 5: '0G' is not hexadecimal",
        "\\t61 0A.* | '' | 5: the row has no bytes",
        "61 0A | 61\t0A | 5: '0A 71 75 69 74 0A' follows the bytes",
        "sent\\t0 | sent\tsoon | 5: 'soon' is not a number",
        "sent\\t0 | sent\t5 | 6: cycle 0 is before an earlier row's, 5",
        "exited | left | 8: 'left' is no way to stop",
        "stop.*\\n | '' | 8: 'stop' belongs here",
        "end\\n | '' | 9: it ends early",
        "\\z | end | 10: more follows the end"
      })
  void aDamagedRecordIsRefusedWithItsLine(String pattern, String replacement, String cause)
      throws IOException {
    Files.writeString(record, sample);
    edit(pattern, replacement);
    assertThat(replay(ECHO).refusal()).contains(record + ":" + cause);
  }

  @Test
  void noOutputReplacesARecordThatIsReadAndAMistakeLeavesAnOlderOne() throws IOException {
    recorded("quit\n", ECHO).expect(0);
    String before = Files.readString(record);
    assertThat(replay(ECHO, "--record", record).refusal()).contains("it is an input");
    assertThat(replay(ECHO, "--report", record).refusal()).contains("it is an input");
    assertThat(recorded("", ECHO, "--until", "nowhere").refusal()).contains("--until");
    assertThat(record).hasContent(before);
  }

  @Test
  @Tag("slow")
  void haltsAndTripsIntoThePastLeaveNoTraceInARecordOrAReplay() throws Exception {
    try (Served run = Served.uart(ECHO, "--record", record, "--report", report, "--gdb", 0);
        Socket client = run.connect();
        GdbClient gdb = run.debug()) {
      say(client, "back\nquit\n");
      roam(gdb);
      assertThat(Served.rest(client)).isEqualTo("echo ready\nback\nquit\n");
      run.result().expect(0);
    }
    assertRepeats(0, ECHO);
    Path again = folder.resolve("debugged.json");
    Object[] words = {"run", ECHO, "--replay", record, "--report", again, "--gdb", 0};
    try (Served run = new Served(InputStream.nullInputStream(), words);
        GdbClient gdb = run.debug()) {
      roam(gdb);
      assertThat(run.result().expect(0).out()).isEqualTo("echo ready\nback\nquit\n");
    }
    assertThat(again).hasSameTextualContentAs(report);
  }

  private static void roam(GdbClient gdb) throws IOException {
    int get = addressOf("uart_get");
    for (int i = 0; i < 6; i++) {
      gdb.ask("s");
      gdb.runTo("c", get);
    }
    assertThat(gdb.ask("bc")).isEqualTo(GdbClient.BEGIN);
    assertThat(gdb.ask("c")).isEqualTo("W00");
  }

  private static int addressOf(String symbol) {
    try (Sec2410 chip = Checkout.builder("echo.elf").build()) {
      return chip.addressOf(symbol);
    }
  }

  @Test
  @Tag("slow")
  void aRunThatGdbKilledIsRepeated() throws Exception {
    try (Served run = Served.uart(ECHO, "--record", record, "--report", report, "--gdb", 0);
        GdbClient gdb = run.debug()) {
      gdb.runTo("c", addressOf("uart_get"));
      gdb.send("k");
      assertThat(run.result().expect(1).err()).contains("The debugger killed the run.");
    }
    assertRepeats(1, ECHO);
  }

  @Test
  @Tag("slow")
  void aChangeByGdbIsNamedWhenTheReplayDeparts() throws Exception {
    long cycle;
    try (Served run = Served.uart(ECHO, "--record", record, "--gdb", 0);
        Socket client = run.connect();
        GdbClient gdb = run.debug()) {
      gdb.runTo("c", addressOf("uart_print"));
      cycle = gdb.cycles();
      gdb.setRegister(0, gdb.register(0) + "echo ".length());
      gdb.order("D");
      hear(client, "ready\n");
      run.interrupt().expect(124);
    }
    assertThat(record).content().contains("\nchange\t" + cycle + "\n");
    assertThat(replay(ECHO).expect(1).err())
        .contains("prints 65, and the record has 72", "changed the recorded run at");
  }

  @Test
  void ctrlCWhileGdbIsAwaitedStillWritesTheFiles() throws Exception {
    try (Served run = Served.uart(ECHO, "--record", record, "--report", report, "--gdb", 0)) {
      run.port();
      run.interrupt().expect(124);
    }
    assertRepeats(124, ECHO);
  }

  @Test
  @Tag("slow")
  void aSignalIsHeededAsSoonAsThePortAnswers() throws Exception {
    int port;
    try (UartServer free = UartServer.listen(0)) {
      port = free.port();
    }
    Process process =
        Served.process("run", ECHO, "--uart", "tcp:" + port, "--record", record, "--report", report)
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      Served.await("the port", () -> answers(port));
      process.destroy();
      assertThat(process.waitFor(1, TimeUnit.MINUTES)).isTrue();
      assertThat(process.exitValue()).isEqualTo(124);
    } finally {
      process.destroyForcibly();
    }
    assertRepeats(124, ECHO);
  }

  private static boolean answers(int port) throws IOException {
    try {
      Served.connect(port).close();
      return true;
    } catch (ConnectException notYet) {
      return false;
    }
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(strings = {"INT", "TERM"})
  void aSignalEndsTheRunInGoodOrder(String signal) throws Exception {
    Path err = folder.resolve("err.txt");
    Path dump = folder.resolve("dump.bin");
    Object[] options = {"--record", record, "--report", report, "--dump", "0x60000:4096=" + dump};
    ProcessBuilder command = Served.process(Served.run(ECHO, options, "--uart", "tcp:0"));
    // A build in the background inherits SIGINT as ignored.
    command.command(
        Stream.concat(Stream.of("env", "--default-signal=INT"), command.command().stream())
            .toList());
    Process process = command.redirectError(err.toFile()).start();
    try (Socket client =
        Served.connect(Served.port(Served.UART_PORT, () -> Files.readString(err)))) {
      say(client, "hello");
      hear(client, "echo ready\nhello");
      Command.outside(folder, "sh", "-c", "kill -" + signal + " " + process.pid()).expect(0);
      assertThat(process.waitFor(1, TimeUnit.MINUTES)).isTrue();
      assertThat(process.exitValue()).isEqualTo(124);
    } finally {
      process.destroyForcibly();
    }
    assertThat(dump).hasSize(4096);
    assertThat(assertRepeats(124, ECHO)).isEqualTo("echo ready\nhello");
  }
}
