package dev.sec2410.internal.soc.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HexFormat;

/** Text as editors save it. */
public final class Texts {
  private Texts() {}

  /**
   * Decodes UTF-8 or UTF-16, with or without a byte order mark or a final Ctrl-Z. What is not valid
   * UTF-8 is taken for Windows-1252.
   */
  public static String decode(byte[] bytes) {
    Charset charset = charsetOf(bytes);
    String text = new String(bytes, charset);
    if (charset.equals(UTF_8) && !Arrays.equals(text.getBytes(UTF_8), bytes)) {
      text = new String(bytes, Charset.forName("windows-1252"));
    }
    return text.substring(text.startsWith("\uFEFF") ? 1 : 0).replaceFirst("\\x1A\\z", "");
  }

  /** Quotes a text, if need be, so that a POSIX shell takes it for one word. */
  public static String shellWord(String text) {
    return text.matches("[\\w@%+=:,./-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }

  /** A string of JSON, and so of YAML, in ASCII. */
  public static String quoteAsJson(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c > '~') {
        quoted.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        quoted.append(c == '"' || c == '\\' ? "\\" : "").append(c);
      }
    }
    return quoted.append('"').toString();
  }

  private static Charset charsetOf(byte[] bytes) {
    if (bytes.length >= 2 && (bytes[0] == (byte) 0xFF || (bytes[0] != 0 && bytes[1] == 0))) {
      return UTF_16LE;
    }
    return bytes.length >= 2 && (bytes[0] == (byte) 0xFE || bytes[0] == 0) ? UTF_16BE : UTF_8;
  }
}
