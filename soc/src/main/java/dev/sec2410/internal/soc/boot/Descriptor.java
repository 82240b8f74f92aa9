package dev.sec2410.internal.soc.boot;

import java.nio.ByteBuffer;
import java.util.Optional;

/** The media layout descriptor: block 0, which says where the firmware region is. */
final class Descriptor {
  static final int FEWEST_BLOCKS = 2;
  static final int MOST_BLOCKS = 8191;

  private static final int VERSION = 16;
  private static final int ENTRIES = 32;
  private static final int ENTRY_COUNT = 8;
  private static final int ENTRY_SIZE = 16;
  private static final int USED = 1;
  private static final int FIRMWARE = 1;

  /** The header and the payload, in blocks of the medium. */
  record Region(long first, long blocks) {
    boolean isAllowed() {
      return first >= 1 && blocks >= FEWEST_BLOCKS && blocks <= MOST_BLOCKS;
    }

    long start() {
      return first * Block.SIZE;
    }

    long end() {
      return (first + blocks) * Block.SIZE;
    }
  }

  private final byte[] bytes;

  /** That at the start of these bytes, which are at least a block. */
  Descriptor(byte[] medium) {
    bytes = Block.slice(medium, 0, Block.SIZE);
  }

  static byte[] stringId() {
    return Block.ascii("SEC2410 BOOT MLD");
  }

  static boolean begins(byte[] medium) {
    return Block.has(medium, 0, stringId());
  }

  static byte[] write(Region firmware) {
    byte[] bytes = new byte[Block.SIZE];
    ByteBuffer block = Block.fields(bytes);
    block.put(stringId()).putInt(VERSION, Block.VERSION).position(ENTRIES);
    block.putShort((short) USED).putShort((short) FIRMWARE);
    block.putInt((int) firmware.first()).putInt((int) firmware.blocks());
    block.put(Block.SEAL, signature(bytes));
    return bytes;
  }

  private static byte[] signature(byte[] block) {
    return Aes.cbcMac(stringId(), Block.slice(block, 0, Block.SEAL));
  }

  boolean isSigned() {
    return Block.has(bytes, Block.SEAL, signature(bytes));
  }

  long version() {
    return Block.unsigned(Block.fields(bytes), VERSION);
  }

  Optional<Region> firmware() {
    ByteBuffer block = Block.fields(bytes);
    for (int at = ENTRIES; at < ENTRIES + ENTRY_COUNT * ENTRY_SIZE; at += ENTRY_SIZE) {
      if ((block.getShort(at) & USED) != 0 && block.getShort(at + 2) == FIRMWARE) {
        return Optional.of(
            new Region(Block.unsigned(block, at + 4), Block.unsigned(block, at + 8)));
      }
    }
    return Optional.empty();
  }
}
