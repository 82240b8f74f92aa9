package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** From an ELF file to a chip that boots it, by the commands of docs/boot.md. */
class BootCommandTest {
  private static final String HELLO = "Hello from the SEC2410!\n";

  @TempDir Path folder;

  private Path pack(String firmware, Object... options) {
    Path image = folder.resolve("app.img");
    Object[] start = {"image", "pack", Checkout.image(firmware), "-o", image};
    Command.sec2410(Stream.of(start, options).flatMap(Stream::of).toArray()).expect(0);
    return image;
  }

  @ParameterizedTest
  @CsvSource({
    "hello-ram.elf, --spi",
    "hello-ram.elf, --sd1",
    "hello-ram.elf, --sd2",
    "hello-xip.elf, --spi",
    "hello-spi.elf, --spi"
  })
  void aPackedImageBoots(String firmware, String medium) {
    Command run = Command.sec2410("run", medium, pack(firmware), "--strict").expect(0);
    assertThat(run.out()).isEqualTo(HELLO);
    assertThat(run.err()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"--spi", "--sd2"})
  void aSecureImageBootsOnlyWithItsOtp(String medium) throws IOException {
    Path otp = folder.resolve("otp.bin");
    Path image =
        pack(
            "rtos-ram.elf",
            "--aes-key=" + BootBench.example("aes.key"),
            "--mac-key=" + BootBench.example("mac.key"),
            "--otp-out=" + otp);

    Command run = Command.sec2410("run", medium, image, "--otp", otp, "--strict").expect(0);
    assertThat(run.out()).isEqualTo(Command.sec2410("run", Checkout.image("rtos-ram.elf")).out());

    Path report = folder.resolve("report.json");
    Command refused = Command.sec2410("run", medium, image, "--report", report).expect(1);
    assertThat(refused.out()).isEmpty();
    assertThat(refused.err()).contains("has a secure image, and the OTP does not select secure");
    assertThat(Files.readString(report)).contains("\"outcome\": \"failed\"");
  }

  @Test
  void theManualShowsARealFailure() throws IOException {
    Command run =
        Command.sec2410(
            "run",
            "--spi",
            BootBench.example("forged-payload.img"),
            "--otp",
            BootBench.example("otp.bin"));
    assertThat(Files.readString(Checkout.ROOT.resolve("docs/boot.md")))
        .contains(run.expect(1).err());
  }
}
