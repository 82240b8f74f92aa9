package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sec2410.Board;
import dev.sec2410.Campaign;
import dev.sec2410.ChipFaults;
import dev.sec2410.SdCard;
import dev.sec2410.SdFaults;
import dev.sec2410.SdSlot;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Snapshot;
import dev.sec2410.Sweep;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The SD slots as users reach them. */
class SdSlotTest {
  private static final byte[] NEW = "new".getBytes(US_ASCII);

  private final Path folder;
  private final Path image;

  SdSlotTest(@TempDir Path folder) throws IOException {
    this.folder = folder;
    image = Files.writeString(folder.resolve("card.img"), "old".repeat(1000));
  }

  private static Sec2410Builder with(SdCard card) {
    return Checkout.builder("hello.elf").sd1(card);
  }

  private static String start(Sec2410 chip) {
    return new String(chip.sdSlot(1).read(0, 1), 0, 3, US_ASCII);
  }

  @Test
  void thePinsFollowTheCard() {
    try (Sec2410 chip = with(SdCard.blank(1 << 20).withWriteProtection()).build()) {
      SdSlot slot = chip.sdSlot(1);
      assertThat(chip.pin("SD1_nCD").isHigh()).isFalse();
      assertThat(chip.pin("SD1_WP").isHigh()).isTrue();
      slot.after(Duration.ofNanos(1000)).remove();
      slot.after(Duration.ofNanos(3000)).insert(SdCard.image(image));
      chip.runCycles(120);
      assertThat(chip.pin("SD1_nCD").isHigh()).isTrue();
      chip.runCycles(120);
      assertThat(chip.pin("SD1_nCD").isHigh()).isFalse();
      assertThat(chip.pin("SD1_WP").isHigh()).isFalse();
      assertThat(slot.blocks()).isEqualTo(8);
      chip.inject(SdFaults.removal());
      chip.runCycles(1);
      assertThat(slot.isOccupied()).isFalse();
    }
  }

  @Test
  void writesStayInTheChipAndItsSnapshots() throws IOException {
    Path file = folder.resolve("chip.snap");
    Snapshot before;
    try (Sec2410 chip = with(SdCard.image(image)).build()) {
      before = chip.snapshot();
      chip.sdSlot(1).write(0, NEW);
      assertThat(chip.snapshot().differences(before)).isNotEmpty();
      chip.snapshot().save(file);
      chip.sdSlot(1).save(folder.resolve("saved.img"));
      chip.restore(before);
      assertThat(start(chip)).isEqualTo("old");
    }
    assertThat(image).hasContent("old".repeat(1000));
    assertThat(folder.resolve("saved.img")).hasSize(4096).content().startsWith("newold");

    Path copy = Files.copy(image, folder.resolve("copy.img"));
    try (Sec2410 chip = with(SdCard.image(copy)).build()) {
      chip.restore(Snapshot.read(file));
      assertThat(start(chip)).isEqualTo("new");
      Files.writeString(copy, "odd".repeat(1000));
      assertThatThrownBy(() -> chip.restore(Snapshot.read(file)))
          .hasMessageContaining("needs the SD card's image card.img as it was then");
      Files.writeString(image, "other");
      assertThatThrownBy(() -> chip.restore(before))
          .hasMessage(image + ": the SD card's image has changed since the snapshot was taken");
    }
  }

  @Test
  void aCardThatWritesThroughHoldsBackOnceThereIsAWayBack() {
    try (Sec2410 chip = with(SdCard.image(image).withWriteThrough()).build()) {
      SdSlot slot = chip.sdSlot(1);
      slot.write(0, NEW);
      assertThat(image).content().startsWith("newold");
      Snapshot saved = chip.snapshot();
      slot.write(0, "two".getBytes(US_ASCII));
      assertThat(image).content().startsWith("newold");
      slot.remove();
      assertThat(image).content().startsWith("twoold");
      chip.restore(saved);
      assertThat(start(chip)).isEqualTo("new");
    }
    assertThat(image).hasSize(3000).content().startsWith("newold");
  }

  @Test
  void aCampaignNeverWritesThrough() {
    Campaign.of(with(SdCard.image(image).withWriteThrough()))
        .setUp(chip -> chip.sdSlot(1).write(0, NEW))
        .steps(Sec2410::run)
        .sweep(ChipFaults.reset(), Sweep.moments(2))
        .run();
    assertThat(image).hasContent("old".repeat(1000));
  }

  @Test
  void aSparseImageOfTwoTerabytesWorks() throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(image.toFile(), "rw")) {
      file.setLength(2L << 40);
      try (Sec2410 chip = with(SdCard.image(image).withWriteThrough()).build()) {
        chip.sdSlot(1).write(0xFFFF_FFFFL, NEW);
        chip.snapshot().save(folder.resolve("chip.snap"));
        chip.restore(Snapshot.read(folder.resolve("chip.snap")));
        assertThat(start(chip)).isEqualTo("old");
      }
      file.seek((2L << 40) - 512);
      assertThat(file.read()).isEqualTo('n');
    }
  }

  @Test
  void whatCannotBeIsRefused() {
    assertThatThrownBy(() -> SdCard.blank(3L << 30).withType(SdCard.Type.MMC))
        .hasMessage("an MMC card holds at most 2,147,483,648 bytes, not 3,221,225,472");
    assertThatThrownBy(() -> SdCard.image(folder)).hasMessageEndingWith("it is a folder");
    assertThatThrownBy(() -> SdCard.blank(512).withWriteThrough()).hasMessageContaining("no file");
    assertThatThrownBy(() -> Sec2410.builder(Board.BARE_M3).sd1(SdCard.sdio()))
        .hasMessage("the board bare-m3 has no SD slot");
  }

  @Test
  void theCommandTakesAndSavesCards() {
    Path hello = Checkout.image("hello.elf");
    Path saved = folder.resolve("saved.img");
    Path blank = folder.resolve("blank.img");
    Command.sec2410(
            "run",
            hello,
            "--sd1",
            image + ",type=emmc,write-protected,access=1ms",
            "--sd2",
            "blank:3GiB",
            "--save-sd1",
            saved,
            "--save-sd2",
            blank)
        .expect(0);
    assertThat(saved).content().startsWith("oldold");
    assertThat(blank).hasSize(3L << 30);
    assertThat(Command.sec2410("run", hello, "--sd1", image + ",fast").refusal())
        .contains("--sd1: 'fast' is no option");
    assertThat(Command.sec2410("run", hello, "--sd1", image, "--save-sd1", image).refusal())
        .contains("would be overwritten");
    assertThat(Command.sec2410("run", hello, "--save-sd2", saved).refusal())
        .contains("--save-sd2: the slot has no card");
  }

  @Test
  void aScenarioTellsWhatABlockHolds() {
    String report =
        new ScenarioFolder(folder)
            .fails(
                """
                firmware: hello.elf
                sd1: { image: card.img, write-through: true }
                steps:
                  - expect: { sd-block: 0, text: new }
                  - { write-sd: 0, text: new }
                """);
    assertThat(report).contains("block 0 of SD1 to hold \"new\"", "It holds \"old\"");
    assertThat(image).content().startsWith("old");
  }
}
