package dev.sec2410.system;

import static dev.sec2410.system.GdbClient.BEGIN;
import static dev.sec2410.system.GdbClient.PC;
import static dev.sec2410.system.GdbClient.TRAP;
import static dev.sec2410.system.GdbServerTest.RAM;
import static dev.sec2410.system.GdbServerTest.addressOf;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.ApduHandler;
import dev.sec2410.CoreRegister;
import dev.sec2410.Fault;
import dev.sec2410.ReaderHost;
import dev.sec2410.RunResult;
import dev.sec2410.SdCard;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Snapshot;
import dev.sec2410.Trace;
import dev.sec2410.Until;
import dev.sec2410.VirtualCard;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The GDB server going backwards. What is expected of the past is what was seen going forwards. */
class GdbReverseTest {
  @TempDir private Path folder;

  private static String state(GdbClient gdb) throws IOException {
    return gdb.cycles() + " " + gdb.ask("g") + " " + gdb.ask("m60000,400");
  }

  /** The states at each stop up to the driver's halt. */
  private static List<String> continueToHalt(GdbClient gdb) throws IOException {
    List<String> states = new ArrayList<>();
    while (gdb.ask("c").startsWith("T05")) {
      states.add(state(gdb));
    }
    return states;
  }

  /** Goes through all stops forwards, backwards and forwards again. */
  private static void thereAndBackAgain(GdbClient gdb, int leastStops) throws IOException {
    List<String> first = continueToHalt(gdb);
    String last = state(gdb);
    assertThat(first).hasSizeGreaterThanOrEqualTo(leastStops);
    List<String> backwards = new ArrayList<>();
    while (!gdb.ask("bc").equals(BEGIN)) {
      backwards.add(0, state(gdb));
    }
    assertThat(backwards).isEqualTo(first);
    for (String expected : first) {
      assertThat(gdb.ask("c")).isEqualTo(TRAP);
      assertThat(state(gdb)).isEqualTo(expected);
    }
    assertThat(gdb.ask("c")).startsWith("T06");
    assertThat(state(gdb)).isEqualTo(last);
  }

  @Test
  void eachReverseStepComesToTheStateOfTheForwardStep() throws Exception {
    String image = "rtos-spi.elf";
    try (Debugged<RunResult> run = Debugged.run(Checkout.builder(image));
        GdbClient gdb = run.connect()) {
      gdb.monitor("step-into on");
      gdb.runTo("c", addressOf(image, "SysTick_Handler"));
      List<String> states = new ArrayList<>();
      for (int i = 0; i < 40; i++) {
        states.add(0, state(gdb));
        gdb.ask("s");
      }
      for (String expected : states) {
        assertThat(gdb.ask("bs")).isEqualTo(TRAP);
        assertThat(state(gdb)).isEqualTo(expected);
      }
    }
  }

  @Test
  void thePastHasAllThatATestDidBetweenItsRuns() throws Exception {
    Debugged.Driver<String> test =
        (chip, server) -> {
          chip.watchStack();
          chip.runUntil(Until.console("cbf43926"));
          Snapshot early = chip.snapshot();
          chip.runFor(Duration.ofMillis(2));
          chip.writeBytes("buffer", new byte[] {1, 2, 3});
          int crc = chip.call("crc32", chip.addressOf("buffer"), 3).value();
          chip.inject(Fault.parse("core.memory-flip address=ticks bit=8 after=1ms"));
          chip.runFor(Duration.ofMillis(2));
          chip.restore(early);
          chip.setRegister(CoreRegister.R11, 11);
          chip.runFor(Duration.ofMillis(2));
          chip.reset();
          chip.runFor(Duration.ofMillis(2));
          server.halt("look");
          return crc + " " + chip.stackBytes() + " " + chip.report();
        };
    ByteArrayOutputStream console = new ByteArrayOutputStream();
    try (Debugged<String> run =
            new Debugged<>(Checkout.builder("checksum.elf").console(console), test);
        GdbClient gdb = run.connect()) {
      gdb.point("Z0", addressOf("checksum.elf", "crc32"), 2);
      gdb.point("Z0", addressOf("checksum.elf", "SysTick_Handler"), 2);
      thereAndBackAgain(gdb, 9);
      gdb.order("D");
      ByteArrayOutputStream alone = new ByteArrayOutputStream();
      assertThat(run.result())
          .isEqualTo(Debugged.alone(Checkout.builder("checksum.elf").console(alone), test));
      assertThat(console.toString(UTF_8)).isEqualTo(alone.toString(UTF_8));
    }
  }

  @Test
  void anSdCardGoesBackTooAndItsImageEndsAsTheCardDoes() throws Exception {
    Path image = Files.writeString(folder.resolve("card.img"), "old");
    Debugged.Driver<String> test =
        (chip, server) -> {
          chip.runUntil(Until.console("cbf43926"));
          chip.sdSlot(1).write(0, new byte[] {'n'});
          chip.runFor(Duration.ofMillis(2));
          chip.sdSlot(1).remove();
          chip.sdSlot(1).write(0, new byte[] {'n', 'e', 'w'});
          chip.runFor(Duration.ofMillis(2));
          server.halt("look");
          return Files.readString(image);
        };
    SdCard card = SdCard.image(image).withWriteThrough();
    try (Debugged<String> run = new Debugged<>(Checkout.builder("checksum.elf").sd1(card), test);
        GdbClient gdb = run.connect()) {
      gdb.point("Z0", addressOf("checksum.elf", "SysTick_Handler"), 2);
      thereAndBackAgain(gdb, 3);
      gdb.order("D");
      assertThat(run.result()).isEqualTo("nld");
    }
    assertThat(image).hasContent("new");
  }

  @Test
  void inputAndWhatAListenerDidAreReplayedWithoutTheListenerOrARecorder() throws Exception {
    Debugged.Driver<List<Object>> test =
        (chip, server) -> {
          List<Long> edges = new ArrayList<>();
          chip.pin("UART_TX")
              .onChange(
                  (high, cycle) -> {
                    edges.add(cycle);
                    chip.write32(RAM + 0x3FC, edges.size());
                    chip.sendInput(edges.size() % 40 == 0 ? "x" : "");
                  });
          Path file = folder.resolve("trace.txt");
          Trace trace = Trace.instructions(chip, file, "uart_put");
          chip.runUntil(Until.console("ready"));
          chip.sendInput("ab");
          chip.runFor(Duration.ofMillis(1));
          server.halt("look");
          trace.close();
          return List.of(edges, Files.readString(file), chip.console());
        };
    try (Debugged<List<Object>> run = new Debugged<>(Checkout.builder("echo.elf"), test);
        GdbClient gdb = run.connect()) {
      gdb.point("Z0", addressOf("echo.elf", "uart_put"), 2);
      thereAndBackAgain(gdb, 2);
      gdb.order("D");
      assertThat(run.result()).isEqualTo(Debugged.alone(Checkout.builder("echo.elf"), test));
    }
  }

  @Test
  void aReadersCallGoesOnAfterATripToThePast() throws Exception {
    Debugged.Driver<String> test =
        (chip, server) -> {
          Hosted host = new Hosted(chip, ReaderHost.overUart(chip)).connected();
          return host.greeting() + " " + chip.cycles();
        };
    Sec2410Builder builder = Hosted.builder().card(VirtualCard::t1);
    try (Debugged<String> run = new Debugged<>(builder, test);
        GdbClient gdb = run.connect()) {
      gdb.point("Z0", addressOf("reader.elf", "ccid_receive"), 2);
      for (int i = 0; i < 7; i++) {
        assertThat(gdb.ask("c")).isEqualTo(TRAP);
      }
      for (int i = 0; i < 3; i++) {
        assertThat(gdb.ask("bc")).isEqualTo(TRAP);
      }
      gdb.order("D");
      assertThat(run.result()).startsWith(Hosted.HELLO).isEqualTo(Debugged.alone(builder, test));
    }
  }

  @Test
  void liveInputComesAgainAtItsCycles() throws Exception {
    InputStream typed = new ByteArrayInputStream("quit\n".getBytes(UTF_8));
    Debugged.Driver<RunResult> test =
        (chip, server) -> {
          RunResult result = chip.run();
          server.halt("look");
          return result;
        };
    try (Debugged<RunResult> run =
            new Debugged<>(Checkout.builder("echo.elf").liveInput(typed), test);
        GdbClient gdb = run.connect()) {
      gdb.point("Z0", addressOf("echo.elf", "uart_put"), 2);
      thereAndBackAgain(gdb, 5);
    }
  }

  @Test
  void aWatchpointStopsBeforeItsAccessAndAChangeThereMakesAnotherFuture() throws Exception {
    Thumb code = new Thumb(0).store(RAM, 5);
    int store = code.here() - 2;
    code.load(RAM).op(0x2805, 0xD100, Thumb.UDF).exit(3); // CMP r0, #5; BNE over the UDF
    try (Debugged<RunResult> run = Debugged.run(code.builder());
        GdbClient gdb = run.connect()) {
      assertThat(gdb.ask("c")).startsWith("T0b");
      gdb.point("Z2", RAM, 4);
      assertThat(gdb.ask("bc")).isEqualTo("T05watch:60000;thread:1;");
      assertThat(gdb.register(PC)).isEqualTo(store);
      assertThat(gdb.word(RAM)).isZero();
      assertThat(gdb.ask("M68000,1:00")).isEqualTo("E01");
      assertThat(gdb.monitor("cycles")).contains("This is the past");
      gdb.setRegister(0, 6);
      assertThat(gdb.monitor("cycles")).doesNotContain("past");
      gdb.point("z2", RAM, 4);
      assertThat(gdb.ask("c")).isEqualTo("W03");
    }
  }

  @Test
  void aLongRunGoesBackToItsStartThroughThinnedCheckpoints() throws Exception {
    Thumb code = new Thumb(0).store(0xE000_E014, 0xFF_FFFF).store(0xE000_E010, 7).op(Thumb.SPIN);
    int handler = code.here();
    code.vector(15).op(0x3401, Thumb.RETURN); // ADDS r4, #1
    try (Debugged<RunResult> run = Debugged.run(code.builder());
        GdbClient gdb = run.connect()) {
      gdb.ask("c");
      gdb.runTo("bc", handler);
      assertThat(gdb.register(4)).as("ticks before the last of 10 s").isEqualTo(34);
      gdb.runTo("bc", handler - 4);
      assertThat(gdb.cycles()).isLessThan(30);
      assertThat(gdb.ask("bc")).isEqualTo(BEGIN);
      assertThat(gdb.ask("bs")).isEqualTo(BEGIN);
    }
  }

  @Test
  void historyBeginsLaterOnceATestHasChangedTooMuch() throws Exception {
    Debugged.Driver<Boolean> test =
        (chip, server) -> {
          for (int round = 1; round <= 40; round++) {
            chip.write32(RAM, round);
            chip.restore(chip.snapshot());
            chip.runCycles(100);
          }
          server.halt("look");
          return true;
        };
    try (Debugged<Boolean> run = new Debugged<>(new Thumb(0).op(Thumb.SPIN).builder(), test);
        GdbClient gdb = run.connect()) {
      gdb.ask("c");
      assertThat(gdb.ask("bc")).isEqualTo(BEGIN);
      assertThat(gdb.word(RAM)).isBetween(2, 39);
      assertThat(gdb.ask("c")).startsWith("T06");
      assertThat(gdb.word(RAM)).isEqualTo(40);
    }
  }

  @Test
  void aReplayLeavesTheHostsFilesAlone() throws Exception {
    Debugged.Driver<RunResult> test =
        (chip, server) -> {
          RunResult result = chip.run();
          server.halt("look");
          return result;
        };
    Path files = Files.createDirectory(folder.resolve("files"));
    try (Debugged<RunResult> run =
            new Debugged<>(Checkout.builder("tests/files.elf").semihostingDir(files), test);
        GdbClient gdb = run.connect()) {
      gdb.ask("c");
      String end = state(gdb);
      Files.move(files, folder.resolve("moved"));
      Files.createDirectory(files);
      assertThat(folder.resolve("moved")).isNotEmptyDirectory();
      gdb.ask("bs");
      String before = state(gdb);
      assertThat(gdb.ask("bc")).isEqualTo(BEGIN);
      gdb.ask("c");
      assertThat(state(gdb)).isEqualTo(end).isNotEqualTo(before);
      assertThat(files).isEmptyDirectory();
    }
  }

  @Test
  void ctrlCEndsASearchBackwardsInThePast() throws Exception {
    Sec2410Builder builder = new Thumb(0).op(Thumb.SPIN).builder().limit(Duration.ofMillis(50));
    try (Debugged<RunResult> run = Debugged.run(builder);
        GdbClient gdb = run.connect()) {
      gdb.ask("c");
      gdb.ask("bs");
      gdb.point("Z0", 0x4000, 2);
      gdb.sendRaw("$bc#c5\u0003");
      assertThat(gdb.receive()).isEqualTo("T02thread:1;");
      assertThat(gdb.cycles()).isBetween(1L, 3_000_000L);
    }
  }

  @Test
  void aCardThatCannotBeRestoredIsDebuggedForwardsOnly() throws Exception {
    List<byte[]> commands = new ArrayList<>();
    ApduHandler shared =
        command -> {
          commands.add(command);
          return new byte[] {(byte) 0x90, 0};
        };
    Sec2410Builder builder =
        Checkout.builder("smartcard.elf").card(() -> VirtualCard.of("3B 00", shared));
    Debugged.Driver<Integer> test =
        (chip, server) -> {
          chip.runUntil(Until.apdus(1));
          server.halt("look");
          return commands.size();
        };
    try (Debugged<Integer> run = new Debugged<>(builder, test);
        GdbClient gdb = run.connect()) {
      gdb.ask("c");
      String present = state(gdb);
      assertThat(gdb.ask("bc")).isEqualTo(BEGIN);
      assertThat(gdb.printed()).contains("Cannot go backwards", "ApduHandler.Saveable");
      assertThat(state(gdb)).isEqualTo(present);
      assertThat(gdb.monitor("transcript")).contains("90 00");
      gdb.order("D");
      assertThat(run.result()).isOne();
    }
  }
}
