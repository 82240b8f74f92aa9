package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sec2410.BootImage;
import dev.sec2410.BootKeys;
import dev.sec2410.Sec2410;
import dev.sec2410.Until;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Datasheet 22.1.2.2 to 22.1.4: which images the boot ROM takes, and why not the others. */
class BootVerificationTest {
  private static final byte[] OTHER_KEY = "sixteen byte key".getBytes(US_ASCII);

  private final BootBench bench;

  BootVerificationTest(@TempDir Path folder) {
    bench = new BootBench(folder);
  }

  private static byte[] flipped(byte[] image, int offset) {
    image[offset] ^= 0x10;
    return image;
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "16, 16", "24, 32", "32, 24"})
  void theSectionsAreLoadedAndNothingBeside(int aesBytes, int macBytes) {
    Forge forge = new Forge(3);
    if (aesBytes != 0) {
      byte[] aes = Arrays.copyOf(forge.data(), aesBytes);
      byte[] mac = Arrays.copyOfRange(forge.data(), 40, 40 + macBytes);
      forge.secure(aes, mac);
      bench.otp(Forge.otp(aes, mac, configuration -> {}));
    }
    try (Sec2410 chip = bench.spi(forge.bytes()).builder().build()) {
      assertThat(BootBench.statusOf(chip.run())).isEqualTo(3);
      assertThat(chip.readBytes(Forge.DATA, 32 << 10))
          .isEqualTo(Arrays.copyOf(forge.data(), 32 << 10));
      assertThat(chip.readBytes(Forge.CODE + 24, 1024)).containsOnly(0);
    }
  }

  private static Arguments flaw(String name, String reason, Consumer<Forge> change) {
    return Arguments.of(name, reason, change);
  }

  private static Arguments section(String name, int field, int value) {
    return flaw(name, "out of bounds", it -> it.header.putInt(Forge.DATA_ENTRY + field, value));
  }

  static Stream<Arguments> flaws() {
    String vectors = "no vector table with a stack pointer";
    String region = "firmware region that does not fit";
    return Stream.of(
        flaw("a later descriptor", "version", it -> it.descriptor.putInt(16, 2)),
        flaw("an unused region", "without a firmware", it -> it.descriptor.putInt(32, 0x1_0000)),
        flaw("another type", "without a firmware", it -> it.descriptor.putInt(32, 0x2_0001)),
        flaw("a region at block 0", region, it -> it.descriptor.putInt(36, 0)),
        flaw("a region that wraps", region, it -> it.descriptor.putInt(36, -1)),
        flaw("a region of one block", region, it -> it.descriptor.putInt(40, 1)),
        flaw("a huge region", region, it -> it.descriptor.putInt(40, 8192)),
        flaw("a header for another region", region, it -> it.header.putInt(28, 1)),
        flaw("no header", "no header", it -> it.header.put(7, (byte) 0)),
        flaw("a later header", "version", it -> it.header.putInt(8, 2)),
        section("an offset of a whole block", 0, 512 << 16 | 3),
        section("a source that ends a byte late", 0, 325 << 16 | 3),
        section("a source that wraps", 4, 1 << 23),
        section("one byte beyond data RAM", 8, 0x6_8000 - 699),
        section("one byte beyond code RAM", 8, 0x3_8000 - 699),
        section("one byte before code RAM", 8, 0x1_FFFF),
        section("into the ROM's own stack", 8, 0x2000_4000),
        section("into the registers", 8, 0x6200_0400),
        section("an address that wraps", 8, -4),
        section("no bytes", 12, 0),
        section("a size that wraps", 12, -50),
        flaw("vectors in no section", vectors, it -> it.header.putInt(56, 0x2_0080)),
        flaw("vectors out of line", vectors, it -> it.header.putInt(56, 0x2_0004)),
        flaw("a stack in the flash", vectors, it -> it.payload.putInt(0, 0x6000_1000)),
        flaw("an even entry", vectors, it -> it.payload.putInt(4, 0x2_0008)),
        flaw("an entry just behind the code", vectors, it -> it.payload.putInt(4, 0x2_0019)),
        flaw("an entry in data RAM", vectors, it -> it.payload.putInt(4, 0x6_0001)));
  }

  /** Their MACs are right. The inspector must refuse what the ROM does. */
  @ParameterizedTest(name = "{0}")
  @MethodSource("flaws")
  void aFlawedImageIsRefusedInEitherMode(String name, String reason, Consumer<Forge> change) {
    byte[] open = new Forge(1).with(change).bytes();
    assertThat(bench.spi(open).failure().lines().skip(1).findFirst().orElseThrow())
        .contains(reason);
    assertThat(BootImage.of(open).inspect().isValid()).as(name).isFalse();
    byte[] secure = new Forge(1).secure().with(change).bytes();
    assertThat(bench.spi(secure).secure().failure()).contains(" in secure mode", reason);
    BootKeys keys = BootKeys.of(Forge.AES_KEY, Forge.MAC_KEY);
    assertThat(BootImage.of(secure).inspect(keys).isValid()).as(name).isFalse();
  }

  static Stream<Consumer<Forge>> oddities() {
    return Stream.of(
        it -> it.header.putInt(Forge.DATA_ENTRY + 8, 0x6_8000 - 700),
        it -> it.header.putInt(Forge.DATA_ENTRY + 8, 0x3_8000 - 700),
        it -> it.header.putInt(Forge.DATA_ENTRY, 324 << 16 | 3),
        it -> it.header.putInt(Forge.DATA_ENTRY, 2).putInt(Forge.DATA_ENTRY + 8, -4),
        it -> it.descriptor.putInt(36, 40),
        it -> it.descriptor.putInt(32, 0x2_0001).putLong(144, 0x1_0001_0001L).putInt(152, 3),
        Forge::inPlace);
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("oddities")
  void anImageAtTheEdgeOfTheRulesBoots(Consumer<Forge> change) {
    byte[] image = new Forge(4).with(change).bytes();
    assertThat(bench.spi(image).status()).isEqualTo(4);
    assertThat(BootImage.of(image).inspect().problems()).isEmpty();
  }

  @Test
  void aPlainImageWithTheMarkOfAnUpdateIsRefused() {
    ByteBuffer plain = new Forge(1, 9).payload.putInt(4, 0x6000_0009);
    assertThat(bench.spi(plain.array()).status()).isOne();
    plain.put(0x1000, "ERASING!".getBytes(US_ASCII));
    assertThat(bench.spi(plain.array()).failure()).contains("an update began to erase");
    assertThat(BootImage.of(plain.array()).inspect().problems()).singleElement();
  }

  @Test
  void firmwareInRamMayKeepItsConstantsInTheFlash() {
    Path hex =
        bench.file(
            """
            :020000040002F8
            :180000000080060009000200202001A1ABBEFEE72600020007000000F8
            :0200000460009A
            :04200000DEADBEEFA4
            :00000001FF
            """
                .getBytes(US_ASCII));
    try (Sec2410 chip = bench.spi(BootImage.pack(hex).bytes()).builder().build()) {
      assertThat(BootBench.statusOf(chip.run())).isEqualTo(7);
      assertThat(chip.read32(0x6000_2000)).isEqualTo(0xEFBE_ADDE);
    }
  }

  @Test
  void aRegionMustEndWithinItsMedium() {
    byte[] image = new Forge(1).with(it -> it.descriptor.putInt(36, 510)).bytes();
    assertThat(bench.sd1(image).failure()).contains("SD1 has a firmware region that does not fit");
  }

  @Test
  void onlyANonSecureImageInTheFlashExecutesInPlace() {
    String reason = "has a section that executes in place";
    assertThat(bench.sd1(new Forge(1).inPlace().bytes()).failure()).contains("SD1 " + reason);
    Forge moved = new Forge(1).inPlace().with(it -> it.header.putInt(Forge.CODE_ENTRY + 4, 1));
    assertThat(bench.spi(moved.bytes()).failure()).contains("flash has a load section that is out");
    bench.secure().spi(new Forge(1).inPlace().secure().bytes());
    assertThat(bench.failure()).contains("flash " + reason);
  }

  @Test
  void secureModeRunsOnlyWhatHasItsKeys() {
    bench.secure();
    assertThat(bench.spi(new Forge(1).bytes()).failure()).contains("has a non-secure image");
    assertThat(bench.spi(new Forge(1).secure(Forge.AES_KEY, OTHER_KEY).bytes()).failure())
        .contains("another MAC key");
    assertThat(bench.spi(new Forge(1).secure(OTHER_KEY, Forge.MAC_KEY).bytes()).failure())
        .contains("another AES key");
    bench.spi(Checkout.image("hello-spi.elf"));
    assertThat(bench.failure()).contains("has a plain image, which secure mode does not run");
    assertThat(bench.sd2(new Forge(2).secure().bytes()).status()).isEqualTo(2);
  }

  /** 22.1.2, steps 2 and 3. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4})
  void withoutTheSignatureOrTheFlagTheChipIsNotSecure(int cleared) {
    byte[] otp = Forge.otp(Forge.AES_KEY, Forge.MAC_KEY, it -> it.put(cleared, (byte) 0));
    bench.otp(otp);
    assertThat(bench.spi(new Forge(1).secure().bytes()).failure()).contains("does not select");
    assertThat(bench.spi(new Forge(6).bytes()).status()).isEqualTo(6);
    assertThatThrownBy(() -> BootKeys.readOtp(bench.file(otp)))
        .hasMessageContaining(cleared == 4 ? "secure mode is off" : "no security configuration");
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 6, 7})
  void aSecureChipWithABrokenConfigurationBootsNothing(int broken) {
    bench.otp(Forge.otp(Forge.AES_KEY, Forge.MAC_KEY, it -> it.put(broken, (byte) 40)));
    assertThat(bench.spi(new Forge(1).secure().bytes()).failure()).contains("version or size");
    assertThat(bench.spi(new Forge(1).bytes()).failure()).contains("version or size");
  }

  /** 22.1.2.2 step 3, and 22.1.3 step 5. */
  @ParameterizedTest
  @CsvSource({"300, signature is wrong", "2000, load sections whose MAC is wrong"})
  void aBadDescriptorOrPayloadGivesWayToTheNextSource(int offset, String reason) {
    bench.secure().spi(flipped(new Forge(1).secure().bytes(), offset));
    assertThat(bench.failure()).contains(reason, "SD1 has no card");
    assertThat(bench.sd1(new Forge(2).secure().bytes()).status()).isEqualTo(2);
  }

  /** 22.1.3.1 step 4, and 22.1.4 step 2. */
  @Test
  void aBadSecureHeaderOrASectionOutOfBoundsEndsTheSearch() {
    bench.sd1(new Forge(2).bytes());
    assertThat(bench.spi(flipped(new Forge(1).bytes(), 900)).status()).isEqualTo(2);
    bench.spi(new Forge(1).with(it -> it.header.putInt(Forge.DATA_ENTRY + 12, 1 << 20)).bytes());
    assertThat(bench.failure()).contains("SD1 was not tried");
    bench.secure().sd1(new Forge(2).secure().bytes());
    assertThat(bench.spi(flipped(new Forge(1).secure().bytes(), 900)).failure())
        .contains("header whose MAC is wrong", "SD1 was not tried", "SD2 was not tried");
  }

  @Test
  void aRefusedImageLeavesNothingDecryptedBehind() {
    bench.secure().spi(flipped(new Forge(1).secure().bytes(), 2000));
    try (Sec2410 chip = bench.builder().build()) {
      assertThat(chip.run().message()).contains("load sections whose MAC is wrong");
      assertThat(chip.readBytes(Forge.CODE, 96 << 10)).containsOnly(0);
      assertThat(chip.readBytes(Forge.DATA, 32 << 10)).containsOnly(0);
      String buffers = HexFormat.of().formatHex(chip.readBytes(0x2000_4000, 10 << 10));
      for (byte[] secret : List.of(Forge.AES_KEY, Forge.MAC_KEY)) {
        assertThat(buffers).doesNotContain(HexFormat.of().formatHex(secret, 0, 4));
      }
      assertThat(buffers).doesNotContain(HexFormat.of().formatHex(new Forge(1).data(), 600, 608));
    }
  }

  /** RFC 4493, section 4: the ROM's own functions, on the chip's engine. */
  @ParameterizedTest
  @CsvSource({
    "0, bb1d6929e95937287fa37d129b756746",
    "16, 070a16b46b4d4144f79bdd9dd04a287c",
    "40, dfa66747de9ae63030ca32611497c827",
    "64, 51f0bebf7e3b9d92fc49741779363cfe"
  })
  void theRomsCmacGivesTheExamplesOfRfc4493(int length, String expected) {
    int key = 0x6_0000;
    int message = 0x6_0100;
    int mac = 0x6_0200;
    try (Sec2410 chip = bench.builder().rom(Checkout.image("bootrom.elf")).build()) {
      chip.runUntil(Until.symbol("dfu_serve"));
      chip.writeBytes(key, HexFormat.of().parseHex("2b7e151628aed2a6abf7158809cf4f3c"));
      chip.writeBytes(
          message,
          HexFormat.of()
              .parseHex(
                  "6bc1bee22e409f96e93d7e117393172aae2d8a571e03ac9c9eb76fac45af8e51"
                      + "30c81c46a35ce411e5fbc1191a0a52eff69f2445df4f9b17ad2b417be66c3710"));
      int whole = Math.max(0, length - 1) / 16 * 16;
      chip.call("cmac_begin", mac, key, 16);
      if (whole > 0) {
        chip.call("cmac_add", mac, message, whole);
      }
      chip.call("cmac_end", mac, message + whole, length - whole);
      assertThat(HexFormat.of().formatHex(chip.readBytes(mac + 8, 16))).isEqualTo(expected);
    }
  }
}
