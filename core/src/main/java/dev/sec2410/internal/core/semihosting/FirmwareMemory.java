package dev.sec2410.internal.core.semihosting;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.bus.BusError;
import dev.sec2410.internal.core.bus.Region;
import dev.sec2410.internal.core.diagnostic.Words;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.util.Locale;

/** Memory behind the firmware's pointers. A write reaches only RAM, and is whole or not at all. */
final class FirmwareMemory {
  private static final int MAX_NAME_BYTES = 1024;
  private static final int MAX_STRING_BYTES = 64 * 1024;
  private static final long ADDRESS_SPACE = 1L << 32;

  private final Bus bus;
  long bytesMoved;

  FirmwareMemory(Bus bus) {
    this.bus = bus;
  }

  int readByte(int address) throws CallFailure {
    bytesMoved++;
    try {
      return bus.peek(address, 1);
    } catch (BusError error) {
      throw badPointer(bus.describe(address, false, error));
    }
  }

  /** A word of a parameter block, which need not be aligned. Fields count from 0. */
  int field(int block, int index) throws CallFailure {
    int word = 0;
    for (int i = 0; i < Integer.BYTES; i++) {
      word |= readByte(block + index * Integer.BYTES + i) << (Byte.SIZE * i);
    }
    return word;
  }

  byte[] read(int address, int length) throws CallFailure {
    byte[] bytes = new byte[length];
    for (int i = 0; i < length; i++) {
      bytes[i] = (byte) readByte(address + i);
    }
    return bytes;
  }

  /** The bytes before the first NUL. */
  byte[] readString(int address) throws CallFailure {
    for (int length = 0; length <= MAX_STRING_BYTES; length++) {
      if (readByte(address + length) == 0) {
        return read(address, length);
      }
    }
    throw badPointer(
        String.format(
            Locale.ROOT,
            "the string at %s has no NUL after %s bytes.",
            Words.hex(address),
            Words.count(MAX_STRING_BYTES)));
  }

  /** A file name in UTF-8. It ends early at a NUL, since some callers count that in. */
  String readName(int address, int length) throws CallFailure {
    if (Integer.compareUnsigned(length, MAX_NAME_BYTES) > 0) {
      throw new CallFailure(Errno.ENAMETOOLONG);
    }
    int end = 0;
    while (end < length && readByte(address + end) != 0) {
      end++;
    }
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(read(address, end))).toString();
    } catch (CharacterCodingException error) {
      throw new CallFailure(
          Errno.EINVAL,
          Problems.PATH_REFUSED,
          "the name at " + Words.hex(address) + " is not UTF-8.");
    }
  }

  void write(int address, byte[] bytes) throws CallFailure {
    requireWritable(address, bytes.length);
    bytesMoved += bytes.length;
    try {
      for (int i = 0; i < bytes.length; i++) {
        bus.poke(address + i, 1, bytes[i] & 0xFF);
      }
    } catch (BusError error) {
      throw badPointer(bus.describe(address, true, error));
    }
  }

  void writeWords(int address, int... words) throws CallFailure {
    ByteBuffer bytes = ByteBuffer.allocate(words.length * Integer.BYTES);
    bytes.order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().put(words);
    write(address, bytes.array());
  }

  void requireReadable(int address, int length) throws CallFailure {
    require(address, length, false);
  }

  void requireWritable(int address, int length) throws CallFailure {
    require(address, length, true);
  }

  // Walks regions, not bytes, so that a wild length costs nothing.
  private void require(int address, int length, boolean write) throws CallFailure {
    long next = Integer.toUnsignedLong(address);
    long end = next + Integer.toUnsignedLong(length);
    while (next < end) {
      Region region = next < ADDRESS_SPACE ? bus.regionAt((int) next) : null;
      if (region == null || (write && !region.isMemory((int) next, 1, true))) {
        throw badPointer(
            String.format(
                Locale.ROOT,
                "the %s-byte buffer at %s takes in %s, %s.",
                Words.count(Integer.toUnsignedLong(length)),
                Words.hex(address),
                next < ADDRESS_SPACE ? bus.describe((int) next, write) : "the top of the map",
                region == null ? "where there is no memory" : "which is not writable RAM"));
      }
      next = Integer.toUnsignedLong(region.base()) + Integer.toUnsignedLong(region.size());
    }
  }

  private static CallFailure badPointer(String reason) {
    return new CallFailure(Errno.EFAULT, Problems.BAD_POINTER, reason);
  }
}
