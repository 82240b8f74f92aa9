package dev.sec2410.internal.soc.boot;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.image.Area;
import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * A load section entry that is in use.
 *
 * @param index its place in the header's table
 * @param block its first, counted from the payload's first
 * @param offset in that block
 */
record Section(int index, boolean copied, long block, int offset, int address, long size) {
  static final int MOST = 16;

  private static final int ENTRY_SIZE = 16;
  private static final int IN_USE = 1;
  private static final int COPIED = 2;

  static Optional<Section> read(ByteBuffer header, int table, int index) {
    int at = table + index * ENTRY_SIZE;
    int flags = header.getShort(at);
    return (flags & IN_USE) == 0
        ? Optional.empty()
        : Optional.of(
            new Section(
                index,
                (flags & COPIED) != 0,
                Block.unsigned(header, at + 4),
                Short.toUnsignedInt(header.getShort(at + 2)),
                header.getInt(at + 8),
                Block.unsigned(header, at + 12)));
  }

  void write(ByteBuffer header, int table) {
    header.position(table + index * ENTRY_SIZE);
    header.putShort((short) (copied ? IN_USE | COPIED : IN_USE)).putShort((short) offset);
    header.putInt((int) block).putInt(address).putInt((int) size);
  }

  /** Where its bytes are in the payload. */
  long place() {
    return block * Block.SIZE + offset;
  }

  boolean holds(int first, int length) {
    return Integer.toUnsignedLong(first - address) + length <= size;
  }

  boolean liesIn(Area area) {
    return Integer.toUnsignedLong(address - area.base()) + size <= area.size();
  }

  @Override
  public String toString() {
    return Words.amount(size, "byte")
        + " at "
        + Words.hex(address)
        + (copied ? ", copied" : ", in place")
        + ", from byte "
        + Words.count(place())
        + " of the payload";
  }
}
