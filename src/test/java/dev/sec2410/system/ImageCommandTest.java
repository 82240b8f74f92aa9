package dev.sec2410.system;

import static dev.sec2410.system.Command.sec2410;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sec2410.BootImage;
import dev.sec2410.BootKeys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** {@code sec2410 image pack} and {@code inspect}. Nothing boots here. */
@Tag("any-engine")
class ImageCommandTest {
  private static final String AES = "2b7e151628aed2a6abf7158809cf4f3c";
  private static final String MAC = "8e73b0f7da0e6452c810f32b809079e562f8ead2522c6b7b";
  private static final Path RAM = Checkout.image("hello-ram.elf");

  private Path folder;
  private Path aes;
  private Path mac;
  private Path image;
  private Path otp;

  @BeforeEach
  void saveKeys(@TempDir Path temporary) throws IOException {
    folder = temporary;
    aes = Files.writeString(folder.resolve("aes.key"), AES + "\n");
    mac = Files.writeString(folder.resolve("mac.key"), MAC + "\n");
    image = folder.resolve("app.img");
    otp = folder.resolve("app.otp");
  }

  private static Command pack(Object... arguments) {
    return sec2410(Stream.concat(Stream.of("image", "pack"), Stream.of(arguments)).toArray());
  }

  private Command packSecure(Object... arguments) {
    return pack(
        Stream.concat(Stream.of("--aes-key", aes, "--mac-key", mac), Stream.of(arguments))
            .toArray());
  }

  private static Command inspect(Object... arguments) {
    return sec2410(Stream.concat(Stream.of("image", "inspect"), Stream.of(arguments)).toArray());
  }

  @Test
  void aPackedImageIsValidAloneAndInASavedFlashButNotWhenDamaged() throws IOException {
    assertThat(pack(RAM, "-o", image).expect(0).err()).isEmpty();
    byte[] bytes = BootImage.pack(RAM).bytes();

    assertThat(image).hasBinaryContent(bytes);
    assertThat(inspect(image).expect(0).out()).contains("non-secure", "at 0x00020000, copied");
    inspect(Files.write(image, Arrays.copyOf(bytes, 1 << 20))).expect(0);
    assertThat(inspect(Files.write(image, Arrays.copyOf(bytes, 1500))).expect(1).out())
        .contains("truncated");
    bytes[1500] ^= 1;
    assertThat(inspect(Files.write(image, bytes)).expect(1).out())
        .contains("FAILED   The payload's MAC");
  }

  @Test
  void aSecureImageIsVerifiedByItsKeysOrItsOtpWhichAreNeverShown() {
    Command packed = packSecure(RAM, "-o", image, "--otp-out", otp).expect(0);
    BootKeys keys = BootKeys.read(aes, mac);
    String verified = inspect(image, "--aes-key", aes, "--mac-key", mac).expect(0).out();
    String swapped = inspect(image, "--aes-key", mac, "--mac-key", aes).expect(1).out();

    assertThat(image).hasBinaryContent(BootImage.pack(RAM, keys).bytes());
    assertThat(otp).hasBinaryContent(keys.otp());
    assertThat(inspect(image, "--otp", otp).expect(0).out()).isEqualTo(verified).contains("Valid");
    assertThat(inspect(image).expect(0).out()).contains("Unverified");
    assertThat(packed.out() + packed.err()).isEmpty();
    assertThat(verified + swapped + inspect(aes).expect(1).out() + inspect(otp).expect(1).out())
        .doesNotContainIgnoringCase("2b7e", "8e73");

    packSecure(RAM, "-o", image, "--otp-out", otp, "--lock").expect(0);
    assertThat(otp).hasBinaryContent(keys.lockedOtp());
  }

  @Test
  void aKeyInPlaceOfItsFileIsNotShown() {
    assertThat(pack(RAM, "-o", image, "--aes-key", AES, "--mac-key", MAC).refusal())
        .contains("save the key in a file")
        .doesNotContain("2b7e");
    assertThat(inspect(image, "--aes-key", "2b7e1516", "28aed2a6", "--mac-key", mac).refusal())
        .doesNotContain("2b7e", "28ae");
  }

  @Test
  void rawFirmwareTakesAnAddress() throws IOException {
    Path raw = folder.resolve("app.bin");
    Files.write(raw, new byte[] {0, 0x10, 6, 0, 9, 0, 2, 0, (byte) 0xFE, (byte) 0xE7});

    pack(raw + "@0x20000", "-o", image).expect(0);
    assertThat(inspect(image).expect(0).out()).contains("10 bytes at 0x00020000");
    packSecure(raw + "@0x20000", "-o", image).expect(0);
    assertThat(BootImage.read(image).isSecure()).isTrue();
    sec2410("run", raw + "@0x20000", "--max-cycles", 9, "--report", image).expect(124);
    assertThat(pack(raw, "-o", image).refusal()).contains("FILE@ADDRESS");
    assertThat(pack(raw + "@0x20000", "-o", raw).refusal()).contains("overwritten");
  }

  @Test
  void firmwareForTheStartOfTheFlashIsPlainAndThatIsSaid() {
    Path spi = Checkout.image("hello-spi.elf");

    assertThat(pack(spi, "-o", image).expect(0).err())
        .contains("only from SPI", "PLACEMENT=ram", "PLACEMENT=xip");
    assertThat(inspect(image).expect(0).out()).contains("a plain image", "not in secure mode");
    assertThat(packSecure(spi, "-o", image).refusal())
        .contains("no execute-in-place", "PLACEMENT=ram");
  }

  @Test
  void aPackedImageIsNoFirmware() {
    BootImage.pack(RAM).save(image);

    assertThat(sec2410("run", image).refusal()).contains("app.img", "--spi or --sd1");
    assertThat(pack(image, "-o", otp).refusal()).contains("app.img", "already");
  }

  @Test
  void badUsageAndBadInputWriteNothing() {
    assertThat(sec2410("image").refusal()).contains("subcommand");
    assertThat(pack(RAM).refusal()).contains("--output");
    assertThat(pack(RAM, "-o", image, "--aes-key", aes).refusal()).contains("needs --mac-key");
    assertThat(pack(RAM, "-o", image, "--mac-key", mac).refusal()).contains("needs --aes-key");
    assertThat(pack(RAM, "-o", image, "--otp-out", otp).refusal()).contains("needs --aes-key");
    assertThat(packSecure(RAM, "-o", image, "--lock").refusal()).contains("needs --otp-out");
    assertThat(pack(Checkout.image("hello.elf"), "-o", image).refusal())
        .contains("hello.elf", "the ROM", "PLACEMENT=ram");
    assertThat(inspect(image).refusal()).contains("app.img", "no such file");
    assertThat(inspect(folder).refusal()).contains("a folder");
    assertThat(inspect(RAM, "--otp", otp, "--aes-key", aes).refusal()).contains("either");
    assertThat(inspect(RAM, "--otp", aes).refusal()).contains("no security configuration");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("aes.key", "mac.key");
  }

  @Test
  void noOutputReplacesAnInputOrTheOther() throws IOException {
    Path firmware = Files.copy(RAM, folder.resolve("app.elf"));
    Files.writeString(image, "old");

    assertThat(pack(firmware, "-o", firmware).refusal()).contains("overwritten");
    assertThat(packSecure(RAM, "-o", aes).refusal()).contains("overwritten");
    assertThat(packSecure(RAM, "-o", image, "--otp-out", mac).refusal()).contains("overwritten");
    assertThat(packSecure(RAM, "-o", image, "--otp-out", image).refusal()).contains("two outputs");
    assertThat(firmware).hasSameBinaryContentAs(RAM);
    assertThat(aes).hasContent(AES);
    assertThat(mac).hasContent(MAC);
    assertThat(image).hasContent("old");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void linksDoNotHideThatTheOutputsAreOneFile() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("link"), folder);

    assertThat(packSecure(RAM, "-o", image, "--otp-out", link.resolve("app.img")).refusal())
        .contains("the same file");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("aes.key", "mac.key", "link");
    Files.delete(link);
  }

  @Test
  void ifOneOutputCannotBeWrittenNeitherChanges() throws IOException {
    Path full = Path.of("/dev/full");
    assumeTrue(Files.exists(full));
    Files.writeString(image, "old");

    packSecure(RAM, "-o", image, "--otp-out", full).refusal();
    packSecure(RAM, "-o", full, "--otp-out", otp).refusal();
    assertThat(image).hasContent("old");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("aes.key", "mac.key", "app.img");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void onlyItsOwnerCanReadTheOtpImageEvenIfItReplacesAPublicFile() throws IOException {
    Files.setPosixFilePermissions(
        Files.createFile(otp), PosixFilePermissions.fromString("rw-r--r--"));

    packSecure(RAM, "-o", image, "--otp-out", otp).expect(0);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(otp)))
        .isEqualTo("rw-------");
  }
}
