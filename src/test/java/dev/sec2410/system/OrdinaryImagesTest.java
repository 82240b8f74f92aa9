package dev.sec2410.system;

import static dev.sec2410.system.Command.sec2410;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.SdCard;
import dev.sec2410.Sec2410;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Wherever an image is taken, an untidy file is as good as a clean one, and a wrong one is named.
 */
@Tag("any-engine")
class OrdinaryImagesTest {
  private static final Path STORED = Checkout.ROOT.resolve("src/test/stored/1.0");

  @TempDir Path folder;

  /** S3 records, backwards, in lower case and in PowerShell's UTF-16, under a misleading name. */
  private Path untidy(String name, int address, byte[] bytes) throws IOException {
    List<String> lines = new ArrayList<>();
    for (int at = 0; at < bytes.length; at += 16) {
      byte[] data = Arrays.copyOfRange(bytes, at, Math.min(at + 16, bytes.length));
      String fields =
          String.format(Locale.ROOT, "%02x%08x", data.length + 5, address + at)
              + HexFormat.of().formatHex(data);
      int sum = 0;
      for (byte each : HexFormat.of().parseHex(fields)) {
        sum += each;
      }
      lines.add("s3" + fields + HexFormat.of().toHexDigits((byte) ~sum));
    }
    Collections.reverse(lines);
    String text = "\uFEFF" + String.join(" \r\n\r\n", lines) + "\r\ns70500000000fa\r\n\u001A";
    return Files.write(folder.resolve(name + ".elf"), text.getBytes(UTF_16LE));
  }

  private static byte[] loaded(String image, int address) {
    try (Sec2410 chip = Checkout.builder(image).build()) {
      return chip.readBytes(address, 4096);
    }
  }

  @Test
  void anUntidyFileRunsAndPacksWhereverAnImageIsTaken() throws IOException {
    String hello = "Hello from the SEC2410!\n";
    Path rom = untidy("rom", 0, loaded("hello.elf", 0));
    assertThat(sec2410("run", rom).expect(0).out()).isEqualTo(hello);
    assertThat(sec2410("run", "--rom", rom).expect(0).out()).isEqualTo(hello);

    Path packed = folder.resolve("packed.img");
    Path ram = untidy("ram", 0x20000, loaded("hello-ram.elf", 0x20000));
    sec2410("image", "pack", ram, "-o", packed).expect(0);
    assertThat(sec2410("run", "--spi", packed).expect(0).out()).isEqualTo(hello);

    Path secure = STORED.resolve("secure.img");
    Path spi = untidy("spi", 0x6000_0000, Files.readAllBytes(secure));
    Path otp = untidy("otp", 0, Files.readAllBytes(STORED.resolve("otp.bin")));
    assertThat(sec2410("run", "--spi", spi, "--otp", otp).expect(0).out())
        .isEqualTo("version 1 runs\n");
    sec2410("image", "inspect", secure, "--otp", otp).expect(0);
    assertThat(sec2410("image", "inspect", spi).expect(1).out())
        .contains("this is an S-record file");
    String scenario = "{ spi: spi.elf, otp: otp.elf, steps: [ expect: { console: 1 runs } ] }";
    sec2410("test", Files.writeString(folder.resolve("boot.yaml"), scenario)).expect(0);
  }

  private void assertNamedEverywhere(Path file, String cause) {
    Path hello = Checkout.image("hello.elf");
    assertThat(sec2410("run", file).refusal()).contains(file + ": " + cause);
    for (String option : List.of("--rom", "--spi", "--otp", "--symbols", "--sd1", "--restore")) {
      assertThat(sec2410("run", hello, option, file).refusal()).contains(file + ": ", cause);
    }
    assertThat(sec2410("image", "pack", file, "-o", folder.resolve("out")).refusal())
        .contains(cause);
    assertThat(sec2410("image", "inspect", file).expect(1).out()).contains(cause);
  }

  @Test
  void aPointerOfGitLfsIsNeverData() throws IOException {
    String pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n";
    Path file = Files.write(folder.resolve("app.bin"), pointer.getBytes(UTF_8));
    assertNamedEverywhere(file, "is a Git LFS pointer");
    assertThat(sec2410("run", file + "@0").refusal()).contains("git lfs pull");
  }

  @Test
  void aCompressedFileIsDataOnlyAtAnAddressOrAsAWholeMemory() throws IOException {
    Path file = folder.resolve("app.bin");
    try (OutputStream gzip = new GZIPOutputStream(Files.newOutputStream(file))) {
      gzip.write("an asset".getBytes(US_ASCII));
    }
    assertNamedEverywhere(file, "is compressed with gzip; unpack it first");

    byte[] bytes = Files.readAllBytes(file);
    Path whole = Files.write(folder.resolve("whole.bin"), Arrays.copyOf(bytes, 4 << 20));
    try (Sec2410 asset = Sec2410.builder().firmware(file, 0x6000_0000).build();
        Sec2410 saved = Sec2410.builder().spi(whole).sd1(SdCard.image(whole)).build()) {
      assertThat(asset.readBytes(0x6000_0000, bytes.length)).isEqualTo(bytes);
      assertThat(saved.readBytes(0x6000_0000, bytes.length)).isEqualTo(bytes);
      assertThat(saved.sdSlot(1).read(0, 1)).startsWith(bytes);
    }
  }
}
