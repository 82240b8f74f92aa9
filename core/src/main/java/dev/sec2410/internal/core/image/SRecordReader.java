package dev.sec2410.internal.core.image;

import static dev.sec2410.internal.core.diagnostic.Words.count;

import java.nio.ByteBuffer;

/** Reads Motorola S-records (S19, S28 and S37). Headers and start addresses are ignored. */
final class SRecordReader {
  /** The width of the address or count in S0 to S9. S4 is reserved. */
  private static final int[] ADDRESS_BYTES = {2, 2, 3, 4, 0, 2, 3, 4, 3, 2};

  private final String name;
  private final RecordLines lines;
  private final Pieces pieces;
  private int dataRecords;
  private int countedRecords;
  private int endLine;

  SRecordReader(String name, RecordLines lines, Allowance allowance) {
    this.name = name;
    this.lines = lines;
    pieces = Pieces.ofLines(name, allowance);
  }

  Image read() {
    int lastType = 0;
    while (lines.advance()) {
      lastType = recordType();
      readRecord(lastType);
    }
    // Without a start address srec_cat writes no end record, but its count proves the file whole.
    if (endLine == 0 && lastType != 5 && lastType != 6) {
      throw lines.error(
          "the file is truncated: it stops without an end record (S7, S8 or S9) or a count (S5 or"
              + " S6)");
    }
    return new Image(name, pieces.join(), Symbols.NONE);
  }

  private int recordType() {
    String text = lines.text();
    if (text.charAt(0) != 'S' && text.charAt(0) != 's') {
      throw lines.error("an S-record starts with 'S', not " + lines.show(0));
    }
    if (text.length() == 1) {
      throw lines.error("the record is truncated");
    }
    int type = text.charAt(1) - '0';
    if (type < 0 || type > 9 || ADDRESS_BYTES[type] == 0) {
      throw lines.error("unknown record type " + lines.show(1));
    }
    return type;
  }

  private void readRecord(int type) {
    ByteBuffer fields = lines.decode(2, 1, 0xFF);
    int width = ADDRESS_BYTES[type];
    // The checksum leaves out the type, so this also catches data that is mistyped as an end.
    if (fields.remaining() < width || (type >= 5 && fields.remaining() > width)) {
      throw lines.error(
          "wrong length: an S"
              + type
              + " record has a field of "
              + width
              + " bytes, not "
              + fields.remaining());
    }
    long address = 0;
    for (int i = 0; i < width; i++) {
      address = (address << 8) | Byte.toUnsignedInt(fields.get());
    }
    switch (type) {
      case 0 -> {}
      case 1, 2, 3 -> addData(address, fields);
      case 5, 6 -> checkCount(address);
      default -> endLine = lines.number();
    }
  }

  private void addData(long address, ByteBuffer data) {
    if (endLine != 0) {
      throw lines.dataAfterEnd(endLine);
    }
    pieces.add(lines.number(), address, data);
    dataRecords++;
  }

  /** A count covers the whole file so far, or the block since the last count. */
  private void checkCount(long stated) {
    if (stated != dataRecords && stated != dataRecords - countedRecords) {
      throw lines.error(
          "wrong count: the record says "
              + count(stated)
              + " data records, but the file has "
              + count(dataRecords)
              + " before it");
    }
    countedRecords = dataRecords;
  }
}
