package dev.sec2410.system;

import static dev.sec2410.system.SnapshotBody.HEADER;
import static dev.sec2410.system.SnapshotBody.file;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.sec2410.ChipFaults;
import dev.sec2410.Sec2410;
import dev.sec2410.Snapshot;
import dev.sec2410.Until;
import dev.sec2410.VirtualCard;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SnapshotFileTest {
  @TempDir Path folder;

  private Path saved(Sec2410 chip) {
    Path file = folder.resolve("chip.snap");
    chip.snapshot().save(file);
    return file;
  }

  private Path savedHello() {
    try (Sec2410 chip = Checkout.builder("hello.elf").build()) {
      chip.runUntil(Until.console("H"));
      return saved(chip);
    }
  }

  /**
   * Stops within a character of the card's, goes on in a chip that has no card, and compares the
   * ends.
   */
  private void assertMovesByFile(
      String image, Supplier<VirtualCard> card, UnaryOperator<Snapshot> prepare) {
    try (Sec2410 first = Checkout.builder(image).build();
        Sec2410 second = Checkout.builder(image).build()) {
      first.cardSlot().insert(card);
      first.runUntil(Until.pin("SC_RST_N", true));
      first.runUntil(Until.pin("SC_IO", false));
      first.runCycles(100);
      first.cardSlot().after(Duration.ofMillis(25)).insert(card);
      first.inject(ChipFaults.spuriousInterrupt("100").after(Duration.ofMillis(1)));
      second.restore(prepare.apply(Snapshot.read(saved(first))));
      assertThat(second.snapshot().differences(first.snapshot())).isEmpty();

      assertThat(second.run(Duration.ofMillis(60))).isEqualTo(first.run(Duration.ofMillis(60)));
      assertThat(second.snapshot().differences(first.snapshot())).isEmpty();
      assertThat(second.cardSlot().transcript())
          .hasToString(first.cardSlot().transcript().toString());
    }
  }

  @Test
  void builtInCardsComeWithTheFileInMidCharacter() {
    assertMovesByFile(
        "smartcard.elf", () -> VirtualCard.t0().withNullBytes(2).withSingleByteAck(), same -> same);
    assertMovesByFile(
        "smartcard.elf",
        () -> VirtualCard.t1().withIfsRequest(40).withPps(VirtualCard.PpsAnswer.DEFAULT_RATE),
        same -> same);
    assertMovesByFile(
        "memorycard.elf", () -> VirtualCard.sle4442("A2 13 10 91 55", "01 02 03"), same -> same);
  }

  @Test
  void aCardOfAFileNoLongerNeedsThatFile() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("card.yaml"),
            """
            atr: 3B 02 14 50
            default: 6A 82
            apdus:
              - { command: 00 B0 xx xx 02, responses: [01 02 90 00, 03 04 90 00], delay: 1ms }
            """);
    Path snapshot;
    try (CardReader reader = new CardReader(CardReader.builder().card(file))) {
      reader.activate();
      assertThat(reader.transmit("00 B0 00 00 02")).isEqualTo("01 02 90 00");
      snapshot = saved(reader.chip());
    }
    Files.delete(file);
    try (CardReader reader = new CardReader(CardReader.builder())) {
      reader.chip().restore(Snapshot.read(snapshot));
      assertThat(reader.transmit("00 B0 12 34 02")).isEqualTo("03 04 90 00");
      assertThat(reader.transmit("00 A4 00 00")).isEqualTo("6A 82");
    }
  }

  private static VirtualCard counter() {
    int[] calls = {0};
    return VirtualCard.of("3B 02 14 50", command -> new byte[] {(byte) 0x90, (byte) ++calls[0]});
  }

  @Test
  void aCardOfJavaCodeComesFromTheBuilderOrIsNamedOrIsMissed() {
    Snapshot snapshot;
    try (CardReader reader = CardReader.active(SnapshotFileTest::counter)) {
      reader.transmit("00 10 00 00");
      snapshot = Snapshot.read(saved(reader.chip()));
    }
    try (CardReader reader = new CardReader(SnapshotFileTest::counter)) {
      reader.chip().restore(snapshot);
      assertThat(reader.transmit("00 10 00 00")).isEqualTo("90 02");
    }
    try (CardReader reader = new CardReader(VirtualCard::t0)) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> reader.chip().restore(snapshot))
          .withMessageContainingAll("chip.snap: ", "ATR 3B 02 14 50", "Snapshot.withCard");
      reader.chip().restore(snapshot.withCard(SnapshotFileTest::counter));
      assertThat(reader.transmit("00 10 00 00")).isEqualTo("90 02");
    }
  }

  @Test
  void theCommandGoesOnFromItsOwnSnapshotToTheSameCycle() throws IOException {
    Path image = Checkout.image("hello.elf");
    Path snapshot = folder.resolve("half.snap");
    Path whole = folder.resolve("whole.json");
    Path rest = folder.resolve("rest.json");
    String all = Command.sec2410("run", image, "--report", whole).expect(0).out();
    String start =
        Command.sec2410("run", image, "--max-time", "500us", "--save-snapshot", snapshot)
            .expect(124)
            .out();
    String end =
        Command.sec2410("run", image, "--restore", snapshot, "--report", rest).expect(0).out();
    assertThat(start).isNotEmpty();
    assertThat(start + end).isEqualTo(all);
    assertThat(rest).hasSameTextualContentAs(whole);
    assertThat(
            Command.sec2410("run", image, "--restore", snapshot, "--save-snapshot", snapshot)
                .refusal())
        .contains("would be overwritten");
  }

  @Test
  void anotherChipIsToldHowItDiffers() {
    Path file = savedHello();
    assertThat(Command.sec2410("run", Checkout.image("echo.elf"), "--restore", file).refusal())
        .contains("chip.snap: the snapshot is of a chip with other images", "(images: ");
    assertThat(
            Command.sec2410(
                    "run", Checkout.image("hello.elf"), "--set", "pll.lock-us=5", "--restore", file)
                .refusal())
        .contains("(pll.lock-us: the default, and here 5)");
  }

  private String refusalOf(byte[] bytes) throws IOException {
    Path file = Files.write(folder.resolve("bad.snap"), bytes);
    return Command.sec2410("run", Checkout.image("hello.elf"), "--restore", file).refusal();
  }

  @Test
  void aDamagedFileIsRefused() throws IOException {
    byte[] good = Files.readAllBytes(savedHello());
    assertThat(refusalOf(new byte[0])).contains("bad.snap: it is empty");
    assertThat(refusalOf(Files.readAllBytes(Checkout.image("hello.elf"))))
        .contains("it is not a snapshot");
    assertThat(refusalOf(new String(good, ISO_8859_1).replace("\r\n", "\n").getBytes(ISO_8859_1)))
        .contains("copied as text");
    for (int length :
        new int[] {10, 12, HEADER + 2, good.length / 2, good.length - 1, good.length + 1}) {
      assertThat(refusalOf(Arrays.copyOf(good, length))).contains("damaged or cut short");
    }
    for (int at = 12; at < good.length; at += good.length / 7) {
      byte[] flipped = good.clone();
      flipped[at] ^= 4;
      assertThat(refusalOf(flipped)).contains("its checksum is wrong");
    }
  }

  private byte[] bodyOfHello() throws IOException {
    return new SnapshotBody(savedHello()).bytes;
  }

  @Test
  void aNewerFileIsRefused() throws IOException {
    assertThat(refusalOf(file(2, bodyOfHello())))
        .contains("format version 2, and this emulator reads version 1; use a newer one");
  }

  @Test
  void aFileThatDoesNotFitLeavesTheChipAsItWas() throws IOException {
    String body = new String(bodyOfHello(), ISO_8859_1);
    Path file = folder.resolve("edited.snap");
    try (Sec2410 chip = Checkout.builder("hello.elf").build()) {
      Snapshot before = chip.snapshot();
      for (String edited :
          List.of(
              body.replace("lastArrivalL", "lastArrivaxL"),
              body.replace("chip.randomRamF", "chip.randomRamN"),
              body.replace("timetable.sizeL\0\0\0\0\0", "timetable.sizeL\0\0\0\0\177"))) {
        Files.write(file, file(1, edited.getBytes(ISO_8859_1)));
        assertThatIllegalArgumentException()
            .isThrownBy(() -> chip.restore(Snapshot.read(file)))
            .withMessageStartingWith(file + ": ");
        assertThat(chip.snapshot().differences(before)).isEmpty();
      }
      Files.write(file, file(1, body.getBytes(ISO_8859_1)));
      chip.restore(Snapshot.read(file));
      assertThat(chip.console()).isEqualTo("H");
    }
    assertThat(refusalOf(file(1, HexFormat.of().parseHex("00000000000000017FFFFFF0"))))
        .contains("more than the limit of 48 MiB");
    assertThat(refusalOf(file(1, new byte[6]))).contains("it ends early");
  }
}
