package dev.sec2410.internal.core.image;

import static dev.sec2410.internal.core.diagnostic.Words.count;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.util.HexFormat;
import java.util.Locale;

/** A cursor over the lines of hexadecimal digits that Intel HEX and S-record files consist of. */
final class RecordLines {
  private static final int CTRL_Z = 0x1A;
  private static final int NO_BREAK_SPACE = 0xA0;
  private static final int BYTE_ORDER_MARK = 0xFEFF;

  /** The longest record has 521 characters. */
  private static final int LONGEST_LINE = 4096;

  private final String file;
  private final ByteBuffer undecoded;
  private final CharsetDecoder decoder;
  private final CharBuffer decoded = CharBuffer.allocate(LONGEST_LINE).flip();
  private final StringBuilder line = new StringBuilder();
  private int linesRead;
  private int number;
  private int indent;
  private String text = "";

  /** Decodes as it goes, since the whole text could take several times the file's size. */
  RecordLines(String file, byte[] content, Charset charset) {
    this.file = file;
    int end = content.length;
    // Serial transfers pad the last block with zeros.
    while (end > 0 && content[end - 1] == 0) {
      end--;
    }
    int unit = "0".getBytes(charset).length;
    undecoded = ByteBuffer.wrap(content, 0, Math.min(end + (-end & (unit - 1)), content.length));
    decoder = charset.newDecoder().onMalformedInput(CodingErrorAction.REPLACE);
  }

  static boolean isBlank(int c) {
    return c == ' '
        || (c >= '\t' && c <= '\r')
        || c == CTRL_Z
        || c == NO_BREAK_SPACE
        || c == BYTE_ORDER_MARK;
  }

  /** Moves to the next line that is not blank, if there is one. */
  boolean advance() {
    while (hasMore()) {
      readLine();
      int start = 0;
      int end = line.length();
      while (start < end && isBlank(line.charAt(start))) {
        start++;
      }
      while (start < end && isBlank(line.charAt(end - 1))) {
        end--;
      }
      if (start < end) {
        number = linesRead;
        indent = start;
        text = line.substring(start, end);
        return true;
      }
    }
    return false;
  }

  private boolean hasMore() {
    if (!decoded.hasRemaining()) {
      decoder.decode(undecoded, decoded.clear(), true);
      decoded.flip();
    }
    return decoded.hasRemaining();
  }

  private void readLine() {
    linesRead++;
    line.setLength(0);
    while (hasMore()) {
      char next = decoded.get();
      if (next == '\r' && hasMore() && decoded.get(decoded.position()) == '\n') {
        next = decoded.get();
      }
      if (next == '\r' || next == '\n') {
        return;
      }
      if (line.append(next).length() > LONGEST_LINE) {
        number = linesRead;
        throw error(
            "it has more than "
                + count(LONGEST_LINE)
                + " characters; each record needs a line of its own");
      }
    }
  }

  int number() {
    return number;
  }

  /** The line without the blanks around it; never empty. */
  String text() {
    return text;
  }

  /**
   * Decodes a record and checks its length and checksum.
   *
   * @param mark how many characters come before the length byte
   * @param uncounted how many of the record's bytes the length byte leaves out
   * @param sum what all the bytes add up to, modulo 256
   * @return the bytes between the length and the checksum
   */
  ByteBuffer decode(int mark, int uncounted, int sum) {
    for (int i = mark; i < text.length(); i++) {
      if (!HexFormat.isHexDigit(text.charAt(i))) {
        throw error(show(i) + " in column " + (indent + i + 1) + " is not a hexadecimal digit");
      }
    }
    int digits = text.length() - mark;
    if (digits < 4) {
      throw error("the record is truncated");
    }
    int expected = 2 * (HexFormat.fromHexDigits(text, mark, mark + 2) + uncounted);
    if (digits != expected) {
      throw error(
          "wrong length: the record has "
              + digits
              + " digits, but its length byte calls for "
              + expected
              + (digits < expected ? "; is the file truncated?" : ""));
    }
    byte[] bytes = HexFormat.of().parseHex(text, mark, text.length());
    int last = bytes.length - 1;
    int checksum = sum;
    for (int i = 0; i < last; i++) {
      checksum -= bytes[i];
    }
    if ((byte) checksum != bytes[last]) {
      throw error(
          String.format(
              Locale.ROOT,
              "bad checksum: the record ends in %02X, but its bytes call for %02X",
              bytes[last],
              (byte) checksum));
    }
    return ByteBuffer.wrap(bytes, 1, last - 1).slice();
  }

  /** The character at an index of {@link #text}, fit for a message. */
  String show(int index) {
    int c = text.codePointAt(index);
    return c >= ' ' && c <= '~' ? "'" + (char) c + "'" : String.format(Locale.ROOT, "U+%04X", c);
  }

  ImageException dataAfterEnd(int endLine) {
    return error(
        "data after the end record of line "
            + endLine
            + "; if two files were joined, give them separately");
  }

  /** An error at the current line, or at the last record once the file has ended. */
  ImageException error(String problem) {
    return new ImageException(file, "line " + number + ": " + problem);
  }
}
