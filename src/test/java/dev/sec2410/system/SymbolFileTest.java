package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Sec2410;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An ELF file that gives its symbols, and nothing else. */
class SymbolFileTest {
  private static final Path IN_FLASH = Checkout.image("hello-spi.elf");
  private static final Path IN_RAM = Checkout.image("hello-ram.elf");

  @TempDir Path folder;

  @Test
  void itLoadsNothingAndHasNoSayInTheStart() {
    try (Sec2410 plain = Sec2410.builder().build();
        Sec2410 named = Sec2410.builder().symbols(IN_RAM).symbols(IN_FLASH).build()) {
      assertThat(named.position()).isEqualTo(plain.position());
      assertThat(named.readBytes(0x2_0000, 0x800)).containsOnly(0);
      assertThat(named.readBytes(0x6000_0000, 0x800)).containsOnly(0xFF);
      named.restore(plain.snapshot());
    }
  }

  @Test
  void aRawFlashGainsNamesAndLinesOnceHoweverOftenTheyAreGiven() throws IOException {
    Path raw = folder.resolve("raw.bin");
    try (Sec2410 chip = Sec2410.builder().spi(IN_FLASH).build()) {
      Files.write(raw, Arrays.copyOf(chip.spiImage(), 0x2000));
    }
    Path whole = folder.resolve("whole.info");
    Path apart = folder.resolve("apart.info");
    Command.sec2410("run", IN_FLASH, "--until", "exit", "--lcov", whole).expect(0);
    Object[] twice = {
      "run", "--spi", raw, "--symbols", IN_FLASH, "--symbols", IN_FLASH, "--until=exit", "--lcov", apart
    };
    Command.sec2410(twice).expect(0);
    assertThat(apart).hasSameTextualContentAs(whole).content().contains("FNDA:1,main\n");
  }

  @Test
  void aFileWithoutSymbolsIsRefused() throws IOException {
    byte[] elf = Files.readAllBytes(IN_RAM);
    Arrays.fill(elf, 0x20, 0x24, (byte) 0); // e_shoff
    Arrays.fill(elf, 0x30, 0x34, (byte) 0); // e_shnum and e_shstrndx
    Path stripped = Files.write(folder.resolve("stripped.elf"), elf);
    Path hex = Files.writeString(folder.resolve("a.hex"), ":0100000000FF\n:00000001FF\n");
    assertThat(Command.sec2410("run", "--symbols", stripped).refusal())
        .contains("stripped.elf: is stripped, so it has no symbols");
    assertThat(Command.sec2410("run", "--symbols", hex).refusal())
        .contains("a.hex: is not an ELF file");
    Path scenario =
        Files.writeString(folder.resolve("a.yaml"), "symbols: a.hex\nsteps: [run-until: main]\n");
    assertThat(Command.sec2410("test", scenario).refusal())
        .contains("a.yaml:1:10: ", "is not an ELF file");
  }

  @Test
  void aPackedImagesFirstWordsAreNotDoubtedAsAVectorTable() throws IOException {
    Path flash = folder.resolve("flash.bin");
    Files.writeString(flash, "SEC2410 BOOT MLD", US_ASCII);
    assertThat(Command.sec2410("run", "--spi", flash, "--max-cycles", 9).expect(124).err())
        .doesNotContain("its reset vector");
    Files.writeString(flash, "SEC2410 BOOT MLE", US_ASCII);
    assertThat(Command.sec2410("run", "--spi", flash, "--max-cycles", 9).expect(124).err())
        .contains("its reset vector");
  }
}
