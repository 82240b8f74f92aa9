package dev.sec2410.internal.core.image;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HexFormat;

/** Inputs and assertions that the image tests share. */
final class Samples {
  /** The widely published example of Intel HEX: 64 bytes at 0x100. */
  static final String HEX =
      """
      :10010000214601360121470136007EFE09D2190140
      :100110002146017E17C20001FF5F16002148011928
      :10012000194E79234623965778239EDA3F01B2CAA7
      :100130003F0156702B5E712B722B732146013421C7
      :00000001FF
      """;

  /** The example in srec_motorola(5): "Hello, World" and a line feed at 0. */
  static final String S_RECORD =
      """
      S00600004844521B
      S110000048656C6C6F2C20576F726C640A9D
      S5030001FB
      S9030000FC
      """;

  private Samples() {}

  static byte[] bytesOf(String digits) {
    return HexFormat.of().parseHex(digits.replace(" ", ""));
  }

  static Segment segment(int address, String digits) {
    return new Segment(address, bytesOf(digits));
  }

  /** Parses text in which a slash ends a line. */
  static Image parseText(String text) {
    return Images.parse("fw", text.replace('/', '\n').getBytes(UTF_8));
  }

  static void assertRefused(Runnable action, String start) {
    assertThatThrownBy(action::run)
        .isInstanceOf(ImageException.class)
        .hasMessageStartingWith(start)
        .message()
        .hasLineCount(1);
  }
}
