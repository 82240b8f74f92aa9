package dev.sec2410.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.smartcard.iso.Hex;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.util.Arrays;
import java.util.Locale;

/** Any bytes as text that a terminal, a log and XML can all take. */
final class Printable {
  private static final int MOST_BYTES = 48;

  private Printable() {}

  /** Decodes UTF-8, and writes a byte that is none as {@code \xFF}. */
  static String of(byte[] bytes) {
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(4 * bytes.length);
    while (decoder.decode(in, out, true).isError()) {
      out.put("\\x" + Hex.format(in.get()));
    }
    return of(out.flip().toString().replace("\r\n", "\n"));
  }

  /** Escapes control characters other than line feed and tab, and what XML forbids. */
  static String of(String text) {
    StringBuilder safe = new StringBuilder();
    text.codePoints()
        .forEach(
            c -> {
              if (Character.isISOControl(c) && c != '\n' && c != '\t') {
                safe.append(c == '\r' ? "\\r" : "\\x" + Hex.format(c));
              } else if (c == 0xFFFE
                  || c == 0xFFFF
                  || Character.getType(c) == Character.SURROGATE) {
                safe.append(String.format(Locale.ROOT, "\\u%04X", c));
              } else {
                safe.appendCodePoint(c);
              }
            });
    return safe.toString();
  }

  static String quote(String text) {
    return '"' + of(text).replace("\n", "\\n") + '"';
  }

  static String quote(byte[] bytes) {
    return quote(of(bytes));
  }

  /** Such as {@code 255 (0x000000FF)}. */
  static String number(long value) {
    return value >= 0 && value < 10
        ? Long.toString(value)
        : value + " (" + Words.hex((int) value) + ")";
  }

  /** In hexadecimal, without the middle of a long run. */
  static String hex(byte[] bytes) {
    return bytes.length <= MOST_BYTES
        ? Hex.format(bytes)
        : Hex.format(Arrays.copyOf(bytes, MOST_BYTES / 2))
            + " ... "
            + Hex.format(tail(bytes, MOST_BYTES / 2));
  }

  static byte[] tail(byte[] bytes, int most) {
    return Arrays.copyOfRange(bytes, Math.max(bytes.length - most, 0), bytes.length);
  }
}
