package dev.sec2410.internal.soc.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;

/** Text as editors save it. */
public final class Texts {
  private static final char CTRL_Z = 0x1A;
  private static final int LONGEST_CAUSE = 400;
  private static final int LONGEST_WITH_LISTS = 4000;

  private Texts() {}

  /**
   * Decodes UTF-8 or UTF-16, with or without a byte order mark or a final Ctrl-Z. What is not valid
   * UTF-8 is taken for Windows-1252.
   */
  public static String decode(byte[] bytes) {
    Charset charset = charsetOf(bytes);
    String text = new String(bytes, charset);
    if (charset.equals(UTF_8)
        && text.indexOf('\uFFFD') >= 0
        && !Arrays.equals(text.getBytes(UTF_8), bytes)) {
      text = new String(bytes, Charset.forName("windows-1252"));
    }
    return text.substring(text.startsWith("\uFEFF") ? 1 : 0, endOf(text));
  }

  /** An editor may have added a line's end after the Ctrl-Z. */
  private static int endOf(String text) {
    int end = text.length();
    for (int at = end - 1; at >= 0 && text.charAt(at) <= ' '; at--) {
      end = text.charAt(at) == CTRL_Z ? at : end;
    }
    return end;
  }

  /**
   * A cause that may quote any input, as one short line that keeps its start and its end. A list of
   * names does not count towards its length.
   */
  public static String brief(String cause) {
    int half = LONGEST_CAUSE / 2;
    boolean isLong =
        cause.length() > LONGEST_WITH_LISTS
            || cause.replaceAll("[\\w.$-]{1,40}, ", "").length() > LONGEST_CAUSE;
    String brief =
        isLong ? cause.substring(0, half) + "..." + cause.substring(cause.length() - half) : cause;
    return brief.replaceAll("\\p{C}", "?");
  }

  /** Quotes a text, if need be, so that this host's shell takes it for one word. */
  public static String shellWord(String text) {
    return shellWord(text, File.separatorChar == '\\');
  }

  /** The Windows command prompt knows only double quotes, and parts words at commas too. */
  static String shellWord(String text, boolean onWindows) {
    if (onWindows) {
      return text.matches("[\\w+:./\\\\-]+") ? text : '"' + text.replace("\"", "\"\"") + '"';
    }
    return text.matches("[\\w@%+:,./-][\\w@%+=:,./-]*")
        ? text
        : "'" + text.replace("'", "'\\''") + "'";
  }

  /** As {@link #shellWord}, for a file that must not be taken for an option. */
  public static String shellWord(Path file) {
    return shellWord(
        (file.toString().startsWith("-") ? Path.of(".").resolve(file) : file).toString());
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
