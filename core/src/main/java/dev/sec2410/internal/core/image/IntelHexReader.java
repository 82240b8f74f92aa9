package dev.sec2410.internal.core.image;

import java.nio.ByteBuffer;
import java.util.Locale;

/** Reads Intel HEX, in its 16-bit, segmented and linear forms. Start addresses are ignored. */
final class IntelHexReader {
  private static final int DATA = 0;
  private static final int END_OF_FILE = 1;
  private static final int EXTENDED_SEGMENT_ADDRESS = 2;
  private static final int START_SEGMENT_ADDRESS = 3;
  private static final int EXTENDED_LINEAR_ADDRESS = 4;
  private static final int START_LINEAR_ADDRESS = 5;
  private static final int UNCOUNTED_BYTES = 5;
  private static final int SEGMENT_SIZE = 0x10000;

  private final String name;
  private final RecordLines lines;
  private final Pieces pieces;
  private long base;
  private boolean segmented;
  private int endLine;

  IntelHexReader(String name, RecordLines lines, Allowance allowance) {
    this.name = name;
    this.lines = lines;
    pieces = Pieces.ofLines(name, allowance);
  }

  Image read() {
    while (lines.advance()) {
      readRecord();
    }
    if (endLine == 0) {
      throw lines.error("the file is truncated: it stops without the end record :00000001FF");
    }
    return new Image(name, pieces.join(), Symbols.NONE);
  }

  private void readRecord() {
    if (lines.text().charAt(0) != ':') {
      throw lines.error("an Intel HEX record starts with ':', not " + lines.show(0));
    }
    ByteBuffer fields = lines.decode(1, UNCOUNTED_BYTES, 0);
    int offset = fields.getChar();
    int type = Byte.toUnsignedInt(fields.get());
    switch (type) {
      case DATA -> addData(offset, fields.slice());
      case END_OF_FILE -> {
        requireLength(type, fields, 0);
        endLine = lines.number();
      }
      case EXTENDED_SEGMENT_ADDRESS, EXTENDED_LINEAR_ADDRESS -> {
        requireLength(type, fields, 2);
        segmented = type == EXTENDED_SEGMENT_ADDRESS;
        base = (long) fields.getChar() << (segmented ? 4 : 16);
      }
      case START_SEGMENT_ADDRESS, START_LINEAR_ADDRESS -> requireLength(type, fields, 4);
      default -> throw lines.error(String.format(Locale.ROOT, "unknown record type %02X", type));
    }
  }

  private void addData(int offset, ByteBuffer data) {
    if (endLine != 0) {
      throw lines.dataAfterEnd(endLine);
    }
    // As on the 8086, an offset wraps within its segment; a linear one carries into the base.
    int length = data.remaining();
    int beforeWrap = segmented ? Math.min(length, SEGMENT_SIZE - offset) : length;
    pieces.add(lines.number(), base + offset, data.slice(0, beforeWrap));
    pieces.add(lines.number(), base, data.slice(beforeWrap, length - beforeWrap));
  }

  private void requireLength(int type, ByteBuffer data, int length) {
    if (data.remaining() != length) {
      throw lines.error(
          "wrong length: a record of type 0"
              + type
              + " holds "
              + Phrases.bytes(length)
              + ", not "
              + data.remaining());
    }
  }
}
