package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Engine;
import dev.sec2410.InputRecord;
import dev.sec2410.Outcome;
import dev.sec2410.ReaderHost;
import dev.sec2410.Replay;
import dev.sec2410.RunResult;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Snapshot;
import dev.sec2410.UartServer;
import dev.sec2410.Until;
import dev.sec2410.VirtualCard;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Records and replays from Java, where a test has a hand in the run too. */
class ReplayApiTest {
  private static final Sec2410Builder READER = Checkout.builder("reader.elf").card(VirtualCard::t1);

  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void nameTheFile() {
    file = folder.resolve("run.rec");
  }

  private Snapshot record(Sec2410Builder builder, Consumer<Sec2410> test) {
    try (Sec2410 chip = builder.build()) {
      InputRecord.start(chip, file);
      test.accept(chip);
      return chip.snapshot();
    }
  }

  private RunResult replay(Sec2410Builder builder, Consumer<Sec2410> test) {
    try (Sec2410 chip = builder.build()) {
      Replay replay = Replay.start(chip, file);
      test.accept(chip);
      return replay.run();
    }
  }

  private static void select(Sec2410 chip, String id) {
    ReaderHost reader = ReaderHost.overUart(chip);
    reader.connect();
    reader.transmit("00 A4 00 0C 02 " + id);
    chip.runFor(Duration.ofMillis(1));
  }

  /** Where input lands shows in the sum, for which the loop polls the UART without a pause. */
  @Test
  void inputFindsItsPlaceInBusyFirmwareHoweverEitherRunIsCut() throws IOException {
    Thumb code = new Thumb(0).print('>').set(1, 0x4002_4000);
    // ldrb LSR; lsls; itt mi; ldrb RBR; add r5, r4; adds r4, #1; b
    code.op(0x794A, 0x07D2, 0xBF44, 0x780B, 0x4425, 0x3401, 0xE7F8);
    Random random = new Random(1);
    Snapshot recorded;
    try (UartServer server = UartServer.listen(0);
        Sec2410 chip = code.builder().build();
        Socket client = Served.connect(server.port())) {
      server.attach(chip);
      InputRecord.start(chip, file);
      for (int i = 0; i < 12; i++) {
        Served.say(client, "x");
        stumble(chip, random, (i + 1) * 60_000L);
      }
      chip.runCycles(30_000);
      recorded = chip.snapshot();
    }
    assertThat(Files.readAllLines(file))
        .filteredOn(row -> row.startsWith("in\t"))
        .hasSizeGreaterThan(5);
    for (Engine engine : new Engine[] {Engine.UNICORN, Engine.JVM}) {
      try (Sec2410 chip = code.builder().engine(engine).build()) {
        Replay replay = Replay.start(chip, file);
        for (int i = 0; i < 12 && engine.equals(Engine.JVM); i++) {
          stumble(chip, random, (i + 1) * 60_000L);
        }
        assertThat(replay.run().outcome()).isEqualTo(Outcome.PASSED);
        assertThat(chip.snapshot().differences(recorded)).isEmpty();
      }
    }
  }

  /** Crosses a cycle in single steps and short runs. */
  private static void stumble(Sec2410 chip, Random random, long cycle) {
    chip.runCycles(cycle - 10 - chip.cycles());
    while (chip.cycles() < cycle + 10) {
      if (random.nextBoolean()) {
        chip.step();
      } else {
        chip.runCycles(random.nextInt(4));
      }
    }
  }

  @Test
  void aReadersSessionReplaysWithoutItOrWithIt() {
    Snapshot recorded = record(READER, chip -> select(chip, "00 01"));
    try (Sec2410 chip = READER.build()) {
      assertThat(Replay.start(chip, file).run().outcome()).isEqualTo(Outcome.PASSED);
      assertThat(chip.snapshot().differences(recorded))
          .allMatch(name -> name.startsWith("reader."));
      assertThat(chip.cardSlot().transcript().toString()).contains("00 A4 00 0C 02 00 01");
    }
    assertThat(replay(READER, chip -> select(chip, "00 01")).outcome()).isEqualTo(Outcome.PASSED);
  }

  @Test
  void aTestThatSendsOtherInputIsToldSo() {
    Sec2410Builder echo = Checkout.builder("echo.elf");
    record(echo, chip -> chip.sendInput("one"));
    RunResult result = replay(echo, chip -> chip.sendInput("two"));
    assertThat(result.outcome()).isEqualTo(Outcome.FAILED);
    assertThat(result.message()).contains("the test sends input that the record does not have");
  }

  @Test
  void anotherChangeMustBeMadeAgain() {
    Consumer<Sec2410> test =
        chip -> {
          chip.runFor(Duration.ofMillis(100));
          chip.cardSlot().remove();
          chip.runFor(Duration.ofMillis(100));
        };
    record(READER, test);
    assertThat(replay(READER, test).outcome()).isEqualTo(Outcome.PASSED);
    assertThat(replay(READER, chip -> {}).message())
        .contains("departs from", "changed the recorded run at 100.000 ms");
  }

  @Test
  void aRestoreEndsTheRecordWhereItStillReplays() {
    Sec2410Builder echo = Checkout.builder("echo.elf");
    record(
        echo,
        chip -> {
          Snapshot start = chip.snapshot();
          chip.sendInput("first");
          chip.runFor(Duration.ofMillis(5));
          chip.restore(start);
          chip.sendInput("second");
          chip.runUntil(Until.console("second"));
        });
    try (Sec2410 chip = echo.build()) {
      RunResult result = Replay.start(chip, file).run();
      assertThat(result.cycles()).isEqualTo(300_000);
      assertThat(result.message()).contains("the chip was taken to another moment");
      assertThat(chip.console()).isEqualTo("echo ready\nfirst");
      chip.sendInput("on its own");
      chip.runUntil(Until.console("on its own"));
    }
  }

  /** At 32 bytes a row, 15 MiB are more than what then remains of a record's million rows. */
  @Test
  @Tag("slow")
  void inputThatDoesNotFitEndsTheRecordWhereItStillReplays() {
    Sec2410Builder echo = Checkout.builder("echo.elf");
    try (Sec2410 chip = echo.build()) {
      InputRecord.start(chip, file);
      for (int row = 0; row < 510_000; row++) {
        chip.sendInput("a");
      }
      chip.runFor(Duration.ofMillis(5));
      chip.sendInput(new byte[15 << 20]);
      chip.runFor(Duration.ofMillis(5));
    }
    RunResult result = replay(echo, chip -> {});
    assertThat(result.outcome()).isEqualTo(Outcome.LIMIT);
    assertThat(result.cycles()).isEqualTo(300_000);
    assertThat(result.message()).contains("since it is full");
  }

  @Test
  void aRestoreAfterTheFirmwaresEndKeepsThatEnd() {
    Sec2410Builder hello = Checkout.builder("hello.elf");
    record(
        hello,
        chip -> {
          Snapshot start = chip.snapshot();
          chip.run();
          chip.restore(start);
        });
    assertThat(replay(hello, chip -> {}).exitStatus()).hasValue(0);
  }

  @Test
  void aDiscardedRecordLeavesAnOlderFile() throws IOException {
    Files.writeString(file, "older");
    try (Sec2410 chip = READER.build()) {
      InputRecord.start(chip, file).discard();
    }
    assertThat(folder.toFile().list()).containsExactly("run.rec");
    assertThat(file).hasContent("older");
  }
}
