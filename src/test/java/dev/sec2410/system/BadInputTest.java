package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each gets status 125 and one line that names the file or option, and the cause. */
class BadInputTest {
  private static final Path HELLO = Checkout.image("hello.elf");

  @TempDir private Path folder;

  private Path file(String name, byte[] bytes) throws IOException {
    return Files.write(folder.resolve(name), bytes);
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 40, 60, 300, 5000})
  void aTruncatedElf(int length) throws IOException {
    Path cut = file("cut.elf", Arrays.copyOf(Files.readAllBytes(HELLO), length));
    assertThat(Command.sec2410("run", cut).refusal()).contains("cut.elf", "truncated");
    assertThat(Command.sec2410("run", "--rom", cut).refusal()).contains("cut.elf", "truncated");
  }

  @Test
  void aForeignImage() throws IOException {
    byte[] elf = Files.readAllBytes(HELLO);
    elf[18] = (byte) 243;
    assertThat(Command.sec2410("run", file("other.elf", elf)).refusal())
        .contains("other.elf", "RISC-V");
    assertThat(Command.sec2410("run", file("notes.txt", "hello".getBytes(UTF_8))).refusal())
        .contains("notes.txt", "FILE@ADDRESS");
  }

  @Test
  void overlappingImages() {
    assertThat(Command.sec2410("run", HELLO, Checkout.image("echo.elf")).refusal())
        .contains("hello.elf", "echo.elf", "overlap");
  }

  @ParameterizedTest
  @CsvSource({
    "0x08000000, 0x08000000",
    "0xFFF8, 0x0000FFF8",
    "0x8000, vector table",
    "0xZZ, not a number"
  })
  void aMisplacedImage(String address, String cause) throws IOException {
    assertThat(Command.sec2410("run", file("raw.bin", new byte[16]) + "@" + address).refusal())
        .contains("raw.bin", cause);
  }

  @Test
  void anImageForAnotherMemory() throws IOException {
    assertThat(Command.sec2410("run", "--spi", HELLO).refusal()).contains("hello.elf", "SPI flash");
    assertThat(Command.sec2410("run", "--rom", file("big.bin", new byte[0x1_0001])).refusal())
        .contains("big.bin", "ROM");
    assertThat(Command.sec2410("run", "--rom", file("tiny.bin", new byte[5])).refusal())
        .contains("tiny.bin", "truncated");
  }

  @Test
  void aMissingFileAndAFolder() {
    assertThat(Command.sec2410("run", "missing.elf").refusal()).contains("missing.elf");
    assertThat(Command.sec2410("run", folder).refusal()).contains(folder.toString());
    assertThat(Command.sec2410("run", HELLO, "--uart-in", "missing.txt").refusal())
        .contains("missing.txt");
  }

  @ParameterizedTest
  @CsvSource({
    "--max-time, 5, --max-time",
    "--max-cycles, -1, --max-cycles",
    "--until, mian, main",
    "--poke, 0x50000=1, 0x00050000",
    "--poke, 5, ADDRESS=WORD",
    "--dump, 0x67FFF:2=x, 0x00068000",
    "--set, core.priority-bits=9, 3 to 8",
    "--set, speed=1, spi.mhz",
    "--board, z80, sec2410",
    "--engine, x, unicorn",
    "--terminal, fast, --terminal",
    "--stric, x, --strict",
    "--report, nowhere/r.json, nowhere",
    "--semihosting-dir, nowhere, nowhere"
  })
  void aBadOption(String option, String value, String cause) {
    assertThat(Command.sec2410("run", HELLO, option, value).refusal()).contains(cause);
  }

  @Test
  void noCommand() {
    assertThat(Command.sec2410().refusal()).contains("--help");
  }

  @Test
  void anOutputNeverReplacesAnInput() throws IOException {
    Path image = Files.copy(HELLO, folder.resolve("a@b.elf"));
    assertThat(Command.sec2410("run", image, "--report", image).refusal()).contains("input");
    assertThat(image).hasSameBinaryContentAs(HELLO);
    Command.sec2410("run", image).expect(0);
  }
}
