package dev.sec2410.internal.core.semantics;

import dev.sec2410.internal.core.isa.Shift;

/** The barrel shifter and its carry out (ARMv7-M A2.2.1). */
final class Shifter {
  private final Datapath d;
  private final Flags flags;

  Shifter(Datapath datapath, Flags flags) {
    d = datapath;
    this.flags = flags;
  }

  int byConstant(int word, Shift shift, int bits) {
    return switch (shift) {
      case LSL -> d.shiftLeft(word, bits);
      case LSR -> bits == 32 ? d.constant(0) : d.shiftRight(word, bits);
      case ASR -> d.shiftRightSigned(word, Math.min(bits, 31));
      case ROR -> d.apply(Operator.ROTATE_RIGHT, word, d.constant(bits));
      case RRX -> d.or(d.shiftLeft(flags.carry(), 31), d.shiftRight(word, 1));
    };
  }

  /** The last bit out, of a shift by at least one. */
  int carryByConstant(int word, Shift shift, int bits) {
    return d.bit(word, shift == Shift.LSL ? 32 - bits : bits - 1);
  }

  /** Shifts by a word from 0 to 255. */
  int byWord(int word, Shift shift, int bits) {
    return switch (shift) {
      case LSL -> zeroFrom32(d.apply(Operator.SHIFT_LEFT, word, bits), bits);
      case LSR -> zeroFrom32(d.apply(Operator.SHIFT_RIGHT, word, bits), bits);
      case ASR ->
          d.apply(Operator.SHIFT_RIGHT_SIGNED, word, d.apply(Operator.LEAST, bits, d.constant(31)));
      case ROR, RRX -> d.apply(Operator.ROTATE_RIGHT, word, bits);
    };
  }

  private int zeroFrom32(int shifted, int bits) {
    return d.and(shifted, d.shiftRightSigned(d.plus(bits, -32), 31));
  }

  /** The last bit out is at the edge after all but the last step. A shift by 0 keeps C. */
  int carryByWord(int word, Shift shift, int bits) {
    int almost = byWord(word, shift, d.plus(bits, -1));
    int out = d.bit(almost, shift == Shift.LSL ? 31 : 0);
    return d.masked(d.choose(d.isZero(bits), flags.carry(), out), 1);
  }
}
