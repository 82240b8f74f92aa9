package dev.sec2410.internal.soc.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.internal.core.diagnostic.Words;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.util.HexFormat;

/** Text in which every byte can be seen, and none steers what shows it. */
final class Printable {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private Printable() {}

  /** Spells out control characters but tab and newline, and those that reorder or hide text. */
  static String of(String text) {
    StringBuilder shown = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
      append(shown, text.codePointAt(i));
    }
    return shown.toString();
  }

  private static void append(StringBuilder shown, int code) {
    int type = Character.getType(code);
    if (type == Character.CONTROL && code < 0x80 && code != '\n' && code != '\t') {
      shown.append("\\x").append(HEX.toHexDigits((byte) code));
    } else if (code >= 0x80
        && (type == Character.CONTROL || type == Character.FORMAT || type == Character.SURROGATE)) {
      for (char half : Character.toChars(code)) {
        shown.append("\\u").append(HEX.toHexDigits(half));
      }
    } else {
      shown.appendCodePoint(code);
    }
  }

  /** Decodes UTF-8, and spells out each byte that is none. */
  static String decode(byte[] bytes, int length) {
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes, 0, length);
    CharBuffer out = CharBuffer.allocate(4 * length);
    while (decoder.decode(in, out, true).isError()) {
      out.put("\\x").put(HEX.toHexDigits(in.get()));
    }
    return out.flip().toString();
  }

  /** The start of a text, with a word on the rest. */
  static String cut(String text, int most) {
    if (text.length() <= most) {
      return text;
    }
    int end = Character.isLowSurrogate(text.charAt(most)) ? most - 1 : most;
    return text.substring(0, end)
        + "… ("
        + Words.amount(text.length() - end, "character")
        + " left out)";
  }
}
