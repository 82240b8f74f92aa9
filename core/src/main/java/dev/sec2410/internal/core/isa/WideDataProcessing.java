package dev.sec2410.internal.core.isa;

import static dev.sec2410.internal.core.isa.Instruction.PC;

/** The 32-bit arithmetic, logic, shift and bit-field encodings. */
final class WideDataProcessing {
  private static final Op[] SHIFTS = {Op.LSL, Op.LSR, Op.ASR, Op.ROR};
  private static final Op[] REVERSALS = {Op.REV, Op.REV16, Op.RBIT, Op.REVSH};

  /** The (0) bits of the saturations and the bit-field operations. */
  private static final int FIELD_ZEROS = 0x0400_0020;

  private WideDataProcessing() {}

  /** A5.3.1, with the constants of A5.3.2. */
  static InstructionBuilder modifiedImmediate(Encoding e) {
    Op op = operation(e);
    if (op == Op.UNDEFINED) {
      return e.undefined();
    }
    InstructionBuilder instruction = withRdAndRn(e, op).withoutPc();
    int imm12 = imm12(e);
    int imm8 = e.bits(7, 0);
    return switch (imm12 >> 8) {
      case 0 -> instruction.imm(imm8);
      case 1 -> instruction.imm(imm8 * 0x0001_0001).unpredictableIf(imm8 == 0);
      case 2 -> instruction.imm(imm8 * 0x0100_0100).unpredictableIf(imm8 == 0);
      case 3 -> instruction.imm(imm8 * 0x0101_0101).unpredictableIf(imm8 == 0);
      default -> instruction.rotatedImm(Integer.rotateRight(0x80 | imm8, imm12 >> 7));
    };
  }

  /** A5.3.11. */
  static InstructionBuilder shiftedRegister(Encoding e) {
    Op op = operation(e);
    if (op == Op.UNDEFINED) {
      return e.undefined();
    }
    return withRdAndRn(e, op)
        .rm(e.register(0))
        .encodedShift(e.bits(5, 4), imm5(e))
        .shouldBeZero(0x8000)
        .withoutPc();
  }

  /** The table that A5.3.1 and A5.3.11 share. */
  private static Op operation(Encoding e) {
    boolean noResult = e.register(8) == PC && e.isSet(20);
    boolean noRn = e.register(16) == PC;
    return switch (e.bits(24, 21)) {
      case 0b0000 -> noResult ? Op.TST : Op.AND;
      case 0b0001 -> Op.BIC;
      case 0b0010 -> noRn ? Op.MOV : Op.ORR;
      case 0b0011 -> noRn ? Op.MVN : Op.ORN;
      case 0b0100 -> noResult ? Op.TEQ : Op.EOR;
      case 0b1000 -> noResult ? Op.CMN : Op.ADD;
      case 0b1010 -> Op.ADC;
      case 0b1011 -> Op.SBC;
      case 0b1101 -> noResult ? Op.CMP : Op.SUB;
      case 0b1110 -> Op.RSB;
      default -> Op.UNDEFINED;
    };
  }

  private static InstructionBuilder withRdAndRn(Encoding e, Op op) {
    InstructionBuilder instruction = e.as(op).setsFlags(e.isSet(20));
    return switch (op) {
      case TST, TEQ, CMN, CMP -> instruction.rn(e.register(16));
      case MOV, MVN -> instruction.rd(e.register(8));
      default -> instruction.rd(e.register(8)).rn(e.register(16));
    };
  }

  /** A5.3.3. */
  static InstructionBuilder plainImmediate(Encoding e) {
    return switch (e.bits(24, 20)) {
      case 0b00000 -> addOrSubtract(e, Op.ADD);
      case 0b00100 -> moveHalfword(e, Op.MOV);
      case 0b01010 -> addOrSubtract(e, Op.SUB);
      case 0b01100 -> moveHalfword(e, Op.MOVT);
      case 0b10000, 0b10010 -> saturate(e, Op.SSAT, e.bits(4, 0) + 1);
      case 0b10100 -> field(e, Op.SBFX, e.bits(4, 0) + 1);
      case 0b10110 -> field(e, e.register(16) == PC ? Op.BFC : Op.BFI, e.bits(4, 0) + 1 - imm5(e));
      case 0b11000, 0b11010 -> saturate(e, Op.USAT, e.bits(4, 0));
      case 0b11100 -> field(e, Op.UBFX, e.bits(4, 0) + 1);
      default -> e.undefined();
    };
  }

  private static InstructionBuilder addOrSubtract(Encoding e, Op op) {
    InstructionBuilder instruction =
        e.register(16) == PC
            ? e.as(Op.ADR).imm(op == Op.ADD ? imm12(e) : -imm12(e))
            : e.as(op).rn(e.register(16)).imm(imm12(e));
    return instruction.rd(e.register(8)).withoutPc();
  }

  private static InstructionBuilder moveHalfword(Encoding e, Op op) {
    return e.as(op).rd(e.register(8)).imm((e.bits(19, 16) << 12) | imm12(e)).withoutPc();
  }

  private static InstructionBuilder saturate(Encoding e, Op op, int width) {
    Shift shift = e.isSet(21) ? Shift.ASR : Shift.LSL;
    if (shift == Shift.ASR && imm5(e) == 0) {
      return e.undefined(); // The DSP extension's SSAT16 and USAT16.
    }
    return e.as(op)
        .rd(e.register(8))
        .rn(e.register(16))
        .imm(width)
        .shift(shift, imm5(e))
        .shouldBeZero(FIELD_ZEROS)
        .withoutPc();
  }

  private static InstructionBuilder field(Encoding e, Op op, int width) {
    return e.as(op)
        .rd(e.register(8))
        .rn(op == Op.BFC ? Instruction.NONE : e.register(16))
        .bitField(imm5(e), width)
        .shouldBeZero(FIELD_ZEROS)
        .withoutPc();
  }

  /** A5.3.12. */
  static InstructionBuilder register(Encoding e) {
    if (e.bits(15, 12) != 0b1111) {
      return e.undefined();
    }
    if (e.isSet(23)) {
      return e.bits(7, 6) == 0b10 ? miscellaneous(e) : e.undefined();
    }
    if (e.bits(7, 4) == 0) {
      return withRdAndRn(e, SHIFTS[e.bits(22, 21)]).rm(e.register(0)).withoutPc();
    }
    // With a register in Rn, these are the DSP extension's extend-and-add.
    if (!e.isSet(7) || e.register(16) != PC) {
      return e.undefined();
    }
    return switch (e.bits(22, 20)) {
      case 0b000 -> extend(e, Op.SXTH);
      case 0b001 -> extend(e, Op.UXTH);
      case 0b100 -> extend(e, Op.SXTB);
      case 0b101 -> extend(e, Op.UXTB);
      default -> e.undefined();
    };
  }

  private static InstructionBuilder extend(Encoding e, Op op) {
    return unary(e, op).shift(Shift.ROR, e.bits(5, 4) * 8).shouldBeZero(0x40);
  }

  /** A5.3.15. These encode Rm twice. */
  private static InstructionBuilder miscellaneous(Encoding e) {
    boolean disagree = e.register(16) != e.register(0);
    if (e.bits(22, 20) == 0b001) {
      return unary(e, REVERSALS[e.bits(5, 4)]).unpredictableIf(disagree);
    }
    if (e.bits(22, 20) == 0b011 && e.bits(5, 4) == 0) {
      return unary(e, Op.CLZ).unpredictableIf(disagree);
    }
    return e.undefined();
  }

  private static InstructionBuilder unary(Encoding e, Op op) {
    return e.as(op).rd(e.register(8)).rm(e.register(0)).withoutPc();
  }

  private static int imm12(Encoding e) {
    return (e.bit(26) << 11) | (e.bits(14, 12) << 8) | e.bits(7, 0);
  }

  private static int imm5(Encoding e) {
    return (e.bits(14, 12) << 2) | e.bits(7, 6);
  }
}
