package dev.sec2410.internal.soc.boot;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** The fields of an image's blocks. */
final class Block {
  static final int SIZE = 512;

  /** Where the descriptor has its signature, and the header its MAC. */
  static final int SEAL = 496;

  /** Of the descriptor, the header and the security configuration. */
  static final int VERSION = 1;

  private Block() {}

  static ByteBuffer fields(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  static long unsigned(ByteBuffer fields, int offset) {
    return Integer.toUnsignedLong(fields.getInt(offset));
  }

  static byte[] slice(byte[] bytes, int offset, int length) {
    return Arrays.copyOfRange(bytes, offset, offset + length);
  }

  static byte[] ascii(String text) {
    return text.getBytes(US_ASCII);
  }

  static boolean has(byte[] bytes, int offset, byte[] wanted) {
    int end = offset + wanted.length;
    return end <= bytes.length && Arrays.equals(bytes, offset, end, wanted, 0, wanted.length);
  }

  /** Rounds up to whole blocks. */
  static int whole(int bytes) {
    return (bytes + SIZE - 1) / SIZE * SIZE;
  }
}
