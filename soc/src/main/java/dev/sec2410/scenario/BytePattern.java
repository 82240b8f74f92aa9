package dev.sec2410.scenario;

import dev.sec2410.internal.smartcard.iso.Hex;
import java.util.HexFormat;

/** Bytes in which x or ? stands for any digit, and one * for any number of bytes. */
record BytePattern(String text, String head, boolean open, String tail) {
  private static final String WILDCARDS = "xX?";

  static final Form<BytePattern> FORM = Form.TEXT.map(BytePattern::parse);

  /** Without wildcards. */
  static final Form<byte[]> BYTES =
      Form.TEXT.map(text -> Hex.parse(requireSome(text, Hex.digits(text, ""))));

  static BytePattern parse(String text) {
    int star = text.indexOf('*');
    if (star != text.lastIndexOf('*')) {
      throw new IllegalArgumentException("there can be only one *; xx stands for one byte");
    } else if (star < 0) {
      return new BytePattern(
          text.strip(), requireSome(text, Hex.digits(text, WILDCARDS)), false, "");
    }
    return new BytePattern(
        text.strip(),
        Hex.digits(text.substring(0, star), WILDCARDS),
        true,
        Hex.digits(text.substring(star + 1), WILDCARDS));
  }

  private static String requireSome(String text, String digits) {
    if (digits.isEmpty()) {
      throw new IllegalArgumentException("'" + text + "' holds no bytes");
    }
    return digits;
  }

  /** The fewest bytes that match. */
  int length() {
    return (head.length() + tail.length()) / 2;
  }

  boolean matches(byte[] bytes) {
    return (open ? bytes.length >= length() : bytes.length == length())
        && agrees(head, bytes, 0)
        && agrees(tail, bytes, bytes.length - tail.length() / 2);
  }

  private static boolean agrees(String digits, byte[] bytes, int from) {
    for (int i = 0; i < digits.length(); i++) {
      int nibble = (bytes[from + i / 2] >> (i % 2 == 0 ? 4 : 0)) & 0xF;
      char digit = digits.charAt(i);
      if (HexFormat.isHexDigit(digit) && HexFormat.fromHexDigit(digit) != nibble) {
        return false;
      }
    }
    return true;
  }
}
