package dev.sec2410.internal.core.lockstep;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** Machine code, from the Arm manual's encodings. An instruction has its first halfword highest. */
final class Assembly {
  static final int NOP = 0xBF00;
  static final int RETURN = 0x4770;
  static final int EQ = 0;
  static final int NE = 1;
  static final int ALWAYS = 14;

  private final ByteBuffer bytes =
      ByteBuffer.allocate(Board.MEMORY_SIZE).order(ByteOrder.LITTLE_ENDIAN);
  private final int base;

  Assembly(int base) {
    this.base = base;
  }

  int here() {
    return base + bytes.position();
  }

  byte[] bytes() {
    return Arrays.copyOf(bytes.array(), bytes.position());
  }

  Assembly op(int... instructions) {
    for (int instruction : instructions) {
      if (instruction >>> 16 != 0) {
        bytes.putShort((short) (instruction >>> 16));
      }
      bytes.putShort((short) instruction);
    }
    return this;
  }

  Assembly word(int value) {
    bytes.putInt(value);
    return this;
  }

  void setWord(int address, int value) {
    bytes.putInt(address - base, value);
  }

  void setByte(int address, int value) {
    bytes.put(address - base, (byte) value);
  }

  Assembly align() {
    return here() % 4 == 0 ? this : op(NOP);
  }

  /** MOVW and MOVT. */
  Assembly set(int register, int value) {
    return op(
        plain(0xF240_0000, register, value >> 12 & 15, value & 0xFFF),
        plain(0xF2C0_0000, register, value >>> 28, value >> 16 & 0xFFF));
  }

  /** ADDW or SUBW. */
  Assembly add(int rd, int rn, int amount) {
    return op(plain(amount < 0 ? 0xF2A0_0000 : 0xF200_0000, rd, rn, Math.abs(amount)));
  }

  /** ADD.W with LSL. */
  Assembly addShifted(int rd, int rn, int rm, int shift) {
    return op(0xEB00_0000 | rn << 16 | rd << 8 | amount(shift) | rm);
  }

  /** UBFX. */
  Assembly bits(int rd, int rn, int lowest, int width) {
    return op(0xF3C0_0000 | rn << 16 | rd << 8 | amount(lowest) | width - 1);
  }

  /** STR.W, or LDR.W. */
  Assembly store(int rt, int rn, int offset) {
    return op(0xF8C0_0000 | rn << 16 | rt << 12 | offset);
  }

  Assembly load(int rt, int rn, int offset) {
    return op(0xF8D0_0000 | rn << 16 | rt << 12 | offset);
  }

  /** Through r0 and r1. */
  Assembly storeConstant(int address, int value) {
    return set(0, value).set(1, address).op(0x6008);
  }

  /** Of one instruction. */
  Assembly it(int condition) {
    return op(0xBF08 | condition << 4);
  }

  /** B or B.W with a condition, or B.W without. */
  Assembly branch(int condition, int target, boolean wide) {
    return op(branchBy(condition, target - here() - 4, wide));
  }

  Assembly call(int target) {
    return op(branchBy(ALWAYS, target - here() - 4, true) | 0x4000);
  }

  /** An instruction whose encoding needs the distance to the end of what follows it, from PC. */
  void over(IntUnaryOperator byDistance, Runnable body) {
    int at = bytes.position();
    op(byDistance.applyAsInt(0));
    body.run();
    int end = bytes.position();
    bytes.position(at);
    op(byDistance.applyAsInt(end - at - 4));
    bytes.position(end);
  }

  static int branchBy(int condition, int distance, boolean wide) {
    int halves = distance >> 1;
    if (!wide) {
      return condition == ALWAYS
          ? 0xE000 | halves & 0x7FF
          : 0xD000 | condition << 8 | halves & 0xFF;
    }
    // No distance here is so great that J1 and J2 differ from the sign.
    int sign = halves >>> 31;
    return condition == ALWAYS
        ? 0xF000_B800 | sign << 26 | (halves >> 11 & 0x3FF) << 16 | halves & 0x7FF
        : 0xF000_8000
            | sign * 0x0400_2800
            | condition << 22
            | (halves >> 11 & 0x3F) << 16
            | halves & 0x7FF;
  }

  /** The fields imm3 and imm2. */
  static int amount(int shift) {
    return (shift >> 2) << 12 | (shift & 3) << 6;
  }

  private static int plain(int opcode, int rd, int rn, int imm12) {
    return opcode
        | (imm12 >> 11) << 26
        | rn << 16
        | (imm12 >> 8 & 7) << 12
        | rd << 8
        | imm12 & 0xFF;
  }
}
