package dev.sec2410.internal.core.isa;

/** An instruction's bits. The first halfword of a 32-bit one is bits 31:16. */
record Encoding(int value, int size) {
  int bits(int high, int low) {
    return (value << (31 - high)) >>> (31 - high + low);
  }

  int signedBits(int high, int low) {
    return (value << (31 - high)) >> (31 - high + low);
  }

  int bit(int position) {
    return bits(position, position);
  }

  boolean isSet(int position) {
    return bit(position) != 0;
  }

  /** The four-bit register field that starts at this bit. */
  int register(int low) {
    return bits(low + 3, low);
  }

  /** The three-bit register field that starts at this bit. */
  int lowRegister(int low) {
    return bits(low + 2, low);
  }

  InstructionBuilder as(Op op) {
    return new InstructionBuilder(this, op);
  }

  InstructionBuilder undefined() {
    return as(Op.UNDEFINED);
  }
}
