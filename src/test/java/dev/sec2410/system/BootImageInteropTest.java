package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Arrays.copyOfRange;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.BootImage;
import dev.sec2410.BootKeys;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** OpenSSL verifies and decrypts a packed image by docs/boot-format.md, and objcopy agrees. */
@Tag("interop")
@Tag("any-engine")
class BootImageInteropTest {
  private static final HexFormat HEX = HexFormat.of();

  @TempDir private Path folder;

  private byte[] openssl(byte[] input, String arguments) throws Exception {
    Files.write(folder.resolve("input"), input);
    return Command.outside(folder, (Object[]) ("openssl " + arguments).split(" ", -1))
        .expect(0)
        .bytes();
  }

  private byte[] cmac(String key, byte[] bytes, char letter) throws Exception {
    byte[] message = Arrays.copyOf(bytes, bytes.length + 1);
    message[bytes.length] = (byte) letter;
    return openssl(
        message,
        "mac -cipher AES-%s-CBC -macopt hexkey:%s -binary -in input CMAC"
            .formatted(4 * key.length(), key));
  }

  @ParameterizedTest
  @CsvSource({
    "2b7e151628aed2a6abf7158809cf4f3c, 8e73b0f7da0e6452c810f32b809079e562f8ead2522c6b7b",
    "603deb1015ca71be2b73aef0857d77811f352c073b6108d72d9810a30914dff4,"
        + " 000102030405060708090a0b0c0d0e0f"
  })
  void opensslVerifiesAndDecryptsASecureImage(String aes, String mac) throws Exception {
    Path firmware = Checkout.image("hello-ram.elf");
    byte[] image =
        BootImage.pack(firmware, BootKeys.of(HEX.parseHex(aes), HEX.parseHex(mac))).bytes();
    String publicKey = HEX.formatHex("SEC2410 BOOT MLD".getBytes(US_ASCII));
    byte[] chain =
        openssl(
            copyOfRange(image, 0, 496),
            "enc -aes-128-cbc -nopad -in input -K %s -iv %s".formatted(publicKey, "0".repeat(32)));
    byte[] region =
        openssl(
            copyOfRange(image, 512, image.length),
            "enc -d -aes-%s-ctr -in input -K %s -iv %s00000000"
                .formatted(4 * aes.length(), aes, HEX.formatHex(image, 528, 540)));
    Command.outside(folder, "arm-none-eabi-objcopy", "-O", "binary", firmware, "raw").expect(0);

    assertThat(chain).endsWith(copyOfRange(image, 496, 512));
    assertThat(cmac(mac, copyOfRange(image, 512, 1008), 'H'))
        .isEqualTo(copyOfRange(image, 1008, 1024));
    assertThat(cmac(mac, copyOfRange(image, 1024, image.length), 'P'))
        .isEqualTo(copyOfRange(region, 32, 48));
    assertThat(new String(region, 48, 8, US_ASCII)).isEqualTo("READABLE");
    assertThat(copyOfRange(region, 512, region.length))
        .startsWith(Files.readAllBytes(folder.resolve("raw")));
  }
}
