package dev.sec2410.internal.soc.boot;

import static dev.sec2410.internal.soc.boot.Draft.COPIED;
import static dev.sec2410.internal.soc.boot.Draft.IN_PLACE;
import static dev.sec2410.internal.soc.boot.Draft.KEYS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.SPARSE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.sec2410.BootImage;
import dev.sec2410.BootKeys;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InspectorTest {
  private static final int FLASH = 4 << 20;

  private static List<String> problems(byte[] bytes) {
    return BootImage.of(bytes).inspect().problems();
  }

  private static List<String> problems(byte[] bytes, BootKeys keys) {
    return BootImage.of(bytes).inspect(keys).problems();
  }

  private static void assertFinds(List<String> problems, @Nullable String words) {
    if (words == null) {
      assertThat(problems).isEmpty();
    } else {
      assertThat(problems).singleElement().asString().contains(words);
    }
  }

  @Test
  void itExplainsAnImage() {
    BootImage image = BootImage.of(Draft.small().secure());

    assertThat(image.isSecure()).isTrue();
    assertThat(image.inspect(KEYS).toString())
        .containsSubsequence(
            "descriptor of version 1",
            "3 blocks from block 1",
            "version 1, secure",
            "600 bytes at 0x00020000, copied",
            "40 bytes at 0x00060100, copied, from byte 600",
            "0x00020000: stack pointer 0x00061000, reset vector 0x00020101",
            "ok       The payload's MAC",
            "Valid: ");
    assertThat(image.inspect().isValid()).isTrue();
    assertThat(image.inspect().toString())
        .contains("the MACs were not verified")
        .doesNotContain("Valid", "0x00020000");
  }

  /** Each rule on both sides of its edge, in an image whose MACs are right. */
  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          16, 2, descriptor's version
          20, 0xFFFFFFFF,
          32, 0x00010000, lists none
          32, 0x00020001, lists none
          32, 0x0001FFFF,
          48, 0x00010001,
          36, 0, start after block 0
          36, 0xFFFFFFFF, truncated
          40, 1, 2 to 8
          40, 4, truncated
          40, 8191, truncated
          40, 8192, 2 to 8
          512, 0, header's name
          520, 2, header's version
          524, 2,
          540, 1, payload's size
          560, 0, key check
          568, 0x20040, multiple of 128
          568, 0x20280, no section holds
          576, 2, no section holds
          588, 7, no section holds
          588, 0x100, points at no section
          588, 0x101,
          592, 0x01FF0003, past the end of the payload
          592, 0x01D80003,
          592, 0x02000003, beyond its first block
          596, 0x00800001, past the end of the payload
          600, 0x67FD8,
          600, 0x67FD9, neither code RAM
          600, 0x5FFFF, neither code RAM
          600, 0x37FD8,
          600, 0x37FD9, neither code RAM
          600, 0x1FFFF, neither code RAM
          600, 0x20004000, neither code RAM
          600, 0xFFFFFFF0, neither code RAM
          604, 0, empty
          604, 424,
          604, 425, past the end of the payload
          604, 0xFFFFFFFF, past the end of the payload
          816, 3, Section 15: it is empty
          832, 3,
          1024, 0x60000, in no RAM
          1024, 0x60001,
          1024, 0x68000,
          1024, 0x68001, in no RAM
          1024, 0x38000,
          1024, 0x20006800,
          1024, 0x20006801, in no RAM
          1028, 0x20100, Thumb bit
          1028, 0x20257,
          1028, 0x20259, points at no section
          1028, 0x60101, points at no section
          """)
  void eachRuleHolds(int offset, long word, @Nullable String problem) {
    Draft draft = Draft.small().word(offset, (int) word);

    assertFinds(problems(draft.nonSecure()), problem);
    assertFinds(problems(draft.secure(), KEYS), problem);
  }

  @Test
  void aSectionInPlaceNeedsItsOwnAddressTheFlashAndNonSecureMode() {
    Draft draft = Draft.small().section(1, IN_PLACE, 600, 0x6000_0658, 40).word(1028, 0x6000_0659);

    assertThat(BootImage.of(draft.nonSecure()).inspect().toString()).contains("SPI flash only");
    assertFinds(problems(Arrays.copyOf(draft.nonSecure(), FLASH)), null);
    assertFinds(problems(Arrays.copyOf(draft.nonSecure(), FLASH + 512)), "a card's");
    assertFinds(problems(draft.secure(), KEYS), "no secure image may");
    assertFinds(problems(draft.word(600, 0x6000_0258).nonSecure()), "are at 0x60000658");
  }

  @Test
  void itTellsWhichKeyIsWrong() {
    byte[] image = Draft.small().secure();

    assertFinds(problems(image, BootKeys.of(new byte[16], Draft.MAC)), "the AES key is wrong");
    assertFinds(problems(image, BootKeys.of(Draft.AES, new byte[16])), "the MAC key is wrong");
    assertFinds(problems(image, BootKeys.of(Draft.MAC, Draft.AES)), "swapped");
    assertFinds(problems(Draft.small().nonSecure(), KEYS), "only secure images");
  }

  @Test
  void aPlainImageBootsOnlyFromTheFlashAndNotInSecureMode() {
    byte[] plain = Draft.code(600, 0x6000_0101);

    assertThat(BootImage.of(plain).isPlain()).isTrue();
    assertThat(BootImage.of(plain).inspect().toString())
        .contains("a plain image", "the SPI flash only, and not in secure mode", "Valid");
    assertFinds(problems(plain, KEYS), "only secure images");
    assertFinds(problems(Arrays.copyOf(plain, FLASH + 512)), "a card's");
    assertFinds(problems(Draft.code(600, 0x6000_0100)), "Thumb bit");
    assertFinds(problems(Draft.code(600, 0x6100_0001)), "points at neither");
  }

  @Test
  void whatIsNoImageIsNamed() {
    assertFinds(problems(new byte[0]), "empty");
    assertFinds(problems(new byte[4096]), "blank");
    assertFinds(problems(new byte[] {0x7F, 'E', 'L', 'F'}), "image pack");
    assertFinds(problems(KEYS.otp()), "neither");
  }

  @Test
  void aLargeCardIsReadOnlyWhereItMatters(@TempDir Path folder) throws IOException {
    byte[] image = Draft.small().secure();
    image[38] = (byte) 0x80;
    Path card = folder.resolve("card.img");
    try (FileChannel file = FileChannel.open(card, CREATE_NEW, WRITE, SPARSE)) {
      file.write(ByteBuffer.wrap(Draft.sign(image), 0, 512));
      file.write(ByteBuffer.wrap(image, 512, 1536), 0x80_0001L * 512);
    }
    BootImage read = BootImage.read(card);

    assertThat(read.inspect(KEYS).toString())
        .contains("from block 8,388,609", "Valid: it boots from an SD card");
    assertThatIllegalStateException().isThrownBy(read::bytes);
  }

  @Test
  void everyFlippedBitAndEveryTruncationIsInvalid() {
    byte[] open = Draft.small().nonSecure();
    byte[] secure = Draft.small().secure();

    assertNoneValid(8 * 2048, bit -> problems(flipped(open, bit)));
    assertNoneValid(8 * 2048, bit -> problems(flipped(secure, bit), KEYS));
    assertNoneValid(2048, length -> problems(Arrays.copyOf(secure, length)));
    assertThat(problems(open)).isEmpty();
    assertThat(problems(secure, KEYS)).isEmpty();
  }

  private static void assertNoneValid(int count, IntFunction<List<String>> problems) {
    assertThat(IntStream.range(0, count).filter(each -> problems.apply(each).isEmpty())).isEmpty();
  }

  private static byte[] flipped(byte[] image, int bit) {
    byte[] bytes = image.clone();
    bytes[bit / 8] ^= (byte) (1 << (bit % 8));
    return bytes;
  }

  /** The MACs are renewed, or no mutant would get past them. */
  @Test
  void mutantsGetAVerdict() {
    int[] fields = {16, 32, 36, 40, 524, 540, 568, 576, 580, 584, 588, 592, 596, 600, 604, 1028};
    int[] edges = {0, 1, 2, 3, 8, 512, 0x20000, 0x20001, 0x6000_0400, 0x7FFF_FFFF, 1 << 31, -1};
    Random random = new Random(2410);
    int valid = 0;
    for (int round = 0; round < 1000; round++) {
      Draft draft = Draft.small().section(2, round % 2 * COPIED, 8, 0x30000, 8);
      for (int changes = random.nextInt(3); changes >= 0; changes--) {
        int word = random.nextInt(4) == 0 ? random.nextInt() : edges[random.nextInt(edges.length)];
        draft.word(fields[random.nextInt(fields.length)], word);
      }
      boolean secure = round % 8 == 0;
      BootImage image = BootImage.of(secure ? draft.secure() : draft.nonSecure());
      BootImage.Inspection result = secure ? image.inspect(KEYS) : image.inspect();
      assertThat(result.toString()).contains(result.isValid() ? "\nValid: " : "\nInvalid: ");
      valid += result.isValid() ? 1 : 0;
    }
    assertThat(valid).isBetween(1, 999);
  }
}
