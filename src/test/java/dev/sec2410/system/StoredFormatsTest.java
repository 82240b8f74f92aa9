package dev.sec2410.system;

import static dev.sec2410.system.Command.sec2410;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.sec2410.Baseline;
import dev.sec2410.CampaignResult;
import dev.sec2410.ReaderHost;
import dev.sec2410.Sec2410;
import dev.sec2410.Snapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What users stored with release 1.0, with its own firmware. Those files never change. */
class StoredFormatsTest {
  @TempDir private Path folder;

  private static Path stored(String name) {
    return Checkout.ROOT.resolve("src/test/stored/1.0").resolve(name);
  }

  @Test
  void aSnapshotInTheMiddleOfABlockGoesOnWithItsCardAndItsPendingFault() {
    try (Sec2410 chip = Sec2410.builder().firmware(stored("smartcard.elf")).build()) {
      chip.restore(Snapshot.read(stored("card.snap")));
      assertThat(chip.time().toNanos() / 1000).isEqualTo(147_900);
      assertThat(chip.faults()).singleElement().matches(fault -> fault.firings() == 0);

      assertThat(chip.run().exitStatus()).hasValue(0);
      assertThat(chip.faults().get(0).firings()).isOne();
      assertThat(chip.console()).startsWith("ATR 3B 97").endsWith("Hello from a virtual card!\n");
    }
  }

  @Test
  void aSnapshotWithinTheBootRomFinishesItsSecureBoot() {
    Object[] run = {
      "run",
      "--spi",
      stored("secure.img"),
      "--otp",
      stored("otp.bin"),
      "--restore",
      stored("booting.snap")
    };
    assertThat(sec2410(run).expect(0).out()).isEqualTo("version 1 runs\n");
  }

  @Test
  void aSnapshotOfTheTokenKeepsItsDisksItsHostAndItsSelectedFile() {
    byte[] block = Arrays.copyOf("stored by 1.0".getBytes(US_ASCII), 512);
    try (Sec2410 chip = Sec2410.builder().firmware(stored("token.elf")).build()) {
      chip.restore(Snapshot.read(stored("token.snap")));
      assertThat(chip.usb().storage().disk(0).read(7, 1)).isEqualTo(block);
      assertThat(chip.usb().storage().disk(1).read(9, 1)).isEqualTo(block);
      assertThat(ReaderHost.overUsb(chip).transmit("00 B0 00 00 05").data())
          .asString(US_ASCII)
          .isEqualTo("Hello");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "--spi, non-secure.img, version 1 runs",
    "--sd1, non-secure.img, version 1 runs",
    "--spi, in-place.img, Hello from the SEC2410!"
  })
  void aBootImageBoots(String medium, String image, String greeting) {
    sec2410("image", "inspect", stored(image)).expect(0);
    assertThat(sec2410("run", medium, stored(image)).expect(0).out()).isEqualTo(greeting + "\n");
  }

  @Test
  void aSecureBootImageBootsUnderItsOtpAndMatchesItsKeys() {
    Path image = stored("secure.img");
    sec2410(
            "image",
            "inspect",
            image,
            "--aes-key",
            stored("aes.key"),
            "--mac-key",
            stored("mac.key"))
        .expect(0);
    assertThat(sec2410("run", "--spi", image, "--otp", stored("otp.bin")).expect(0).out())
        .isEqualTo("version 1 runs\n");
  }

  @Test
  void aBaselineKeepsEveryRowAndStillJudgesAProfile() throws IOException {
    Path copy = folder.resolve("copy.tsv");
    Baseline.read(stored("lock.tsv")).save(copy);
    assertThat(Files.readAllLines(copy))
        .containsAll(Files.readAllLines(stored("lock.tsv")).stream().skip(2).toList());
    sec2410("test", stored("lock.yaml"), "--baseline", stored("lock.tsv")).expect(0);
  }

  /** The counts are those of the files' second column. */
  @Test
  void theShardsOfACampaignMergeAndTheirFindingsReplay() {
    CampaignResult result =
        CampaignResult.merge(
            List.of(
                CampaignResult.read(stored("shard-1.tsv")),
                CampaignResult.read(stored("shard-2.tsv"))));
    assertThat(result.counts())
        .containsOnly(
            entry("unaffected", 9),
            entry("recovered", 24),
            entry("wrong-result", 4),
            entry("hang", 1),
            entry("unlocked", 4));
    assertThat(result.findings())
        .hasSize(4)
        .allSatisfy(
            finding ->
                assertThat(
                        sec2410("campaign", stored("lock.yaml"), "--replay", finding.fault())
                            .expect(1)
                            .out())
                    .contains("access granted"));
  }

  @Test
  void aCardFileAnswers() {
    assertThat(
            sec2410("run", stored("smartcard.elf"), "--card", stored("bank.yaml")).expect(0).out())
        .startsWith("ATR 3B 02 14 50\n")
        .endsWith("file 0001: Hi\n");
  }

  @Test
  void aRecordReplays() {
    Object[] run = {"run", stored("echo.hex"), "--card", "t1", "--replay", stored("echo.rec")};
    assertThat(sec2410(run).expect(0).out()).isEqualTo("echo ready\nstored\nquit\n");
  }

  @Test
  void everyCommandKeepsItsOptions() throws IOException {
    for (String line : Files.readAllLines(stored("options.txt"))) {
      String[] sides = line.split(": ", -1);
      String help = sec2410((Object[]) (sides[0] + " --help").split(" ", -1)).expect(0).out();
      assertThat(help.replace("[no-]", "").split("[\\s,=\\[]+", -1))
          .as(sides[0])
          .contains(sides[1].split(" ", -1));
    }
  }

  @Test
  void theCatalogueKeepsItsFaults() throws IOException {
    assertThat(sec2410("faults").out().split("\\s+", -1))
        .containsAll(Files.readAllLines(stored("faults.txt")));
  }
}
