package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sec2410.Board;
import dev.sec2410.Engine;
import dev.sec2410.Outcome;
import dev.sec2410.ReaderHost;
import dev.sec2410.Sec2410;
import dev.sec2410.UsbIpServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** USB on the command line, and how a scenario's steps on USB fail. */
class UsbCommandTest {
  private static final Path TOKEN = Checkout.image("token.elf");

  private final Path folder;

  UsbCommandTest(@TempDir Path folder) {
    this.folder = folder;
  }

  /** The descriptor of Bulk-Out tells the speed. */
  @ParameterizedTest
  @CsvSource({"high, 070502020002", "full, 070502024000"})
  void itEnumeratesAndCaptures(String speed, String bulkOut) throws IOException {
    Path file = folder.resolve("usb.pcap");
    Command.sec2410("run", TOKEN, "--usb", speed, "--max-time", "300ms", "--pcap", file)
        .expect(124);
    assertThat(HexFormat.of().formatHex(Files.readAllBytes(file))).contains(bulkOut);
  }

  /** More than ten seconds of arithmetic, since idle firmware would take real time. */
  @Test
  @Tag("slow")
  void withTheServerThereIsNoDefaultLimit() {
    Thumb code = new Thumb(0).set(4, 125_000_000).op(0x4061, 0x4349, 0x3C01, 0xD1FB).exit(0);
    try (UsbIpServer server = UsbIpServer.listen(0);
        Sec2410 chip = code.builder().engine(Engine.JVM).build()) {
      server.attach(chip);
      assertThat(chip.run().outcome()).isEqualTo(Outcome.PASSED);
      assertThat(chip.time()).isGreaterThan(Duration.ofSeconds(10));
    }
  }

  @Test
  @Tag("slow")
  void theServerKeepsTheSpeed() throws IOException {
    Path file = folder.resolve("usb.pcap");
    Command.sec2410(
            "run", TOKEN, "--usb", "full", "--usbip", 0, "--max-time", "300ms", "--pcap", file)
        .expect(124);
    assertThat(HexFormat.of().formatHex(Files.readAllBytes(file))).contains("070502024000");
  }

  @Test
  void aRefusedRunLeavesAnOlderCapture() throws IOException {
    Path file = Files.writeString(folder.resolve("usb.pcap"), "old");
    assertThat(Command.sec2410("run", TOKEN, "--pcap", file, "--fault", "usb.crx").refusal())
        .contains("usb.crc");
    assertThat(Command.sec2410("run", TOKEN, "--usb", "low").refusal()).contains("--usb", "FULL");
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("usb.pcap");
  }

  @Test
  void theBareBoardHasNoUsb() throws IOException {
    Path image = Files.write(folder.resolve("bare.bin"), new byte[] {0, 1, 0, 32, 9, 0, 0, 0});
    for (String option : List.of("--usb=high", "--pcap=" + folder.resolve("usb.pcap"))) {
      assertThat(Command.sec2410("run", image + "@0", "--board", "bare-m3", option).refusal())
          .contains(option.replaceFirst("=.*", ": the board has no USB port"));
    }
    try (Sec2410 chip = Sec2410.builder(Board.BARE_M3).firmware(image, 0).build()) {
      assertThatThrownBy(chip::usb).hasMessage("the board has no USB port");
      assertThatThrownBy(() -> ReaderHost.overUsb(chip)).hasMessage("the board has no USB port");
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {enumerate: full, speed: high, vendor-id: 1} | It has vendor-id 0x1209.
          {enumerate: high, within: 120ms} | That time passed.
          {read-disk: 0} | Enumerate it first.
          enumerate ; {read-disk: 0, bytes: 55 AA} | It gave 00 00.
          enumerate ; {read-disk: 0, sense: 02 3A 00} | It succeeded.
          enumerate ; {read-disk: 0, lun: 1, sense: 05 xx xx} | medium not present (02/3A/00)
          enumerate ; {control: 80 08 00 00 00 00 01 00, response: FF} | The response was 01.
          enumerate ; {bulk-only: 12 00 00 00 24 00, length: 64, residue: 0} | residue 28
          enumerate ; {read-usb: 0x83, length: 9, error: timeout} | limit of 1s passed
          """)
  void aStepSaysWhatHappenedInstead(String steps, String happened) {
    String text = ScenarioFolder.text("firmware: token.elf, sd1: 'blank:1MiB', limit: 1s", steps);
    assertThat(new ScenarioFolder(folder).fails(text)).contains(happened);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {control: 80 06} | has 8 bytes, not 2
          {control: 40 01 00 00 00 00 02 00} | sends 2 bytes of data, not 0
          {read-usb: 2, length: 1} | endpoint is 0x81 to 0x8F
          {read-usb: 0x82} | 'length' is missing
          {scsi: 00, length: 1, data: 00} | either reads
          {read-disk: 0, text: a, sense: 02 3A 00} | must fail has no 'text'
          {read-disk: 0, sense: 02} | three bytes
          """)
  void aMistakeIsFoundBeforeTheRun(String step, String complaint) {
    String text = ScenarioFolder.text("firmware: token.elf", step);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new ScenarioFolder(folder).run(text))
        .withMessageContaining("s.yaml:2:")
        .withMessageContaining(complaint);
  }
}
