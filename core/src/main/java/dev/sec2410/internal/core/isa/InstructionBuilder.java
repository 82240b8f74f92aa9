package dev.sec2410.internal.core.isa;

import static dev.sec2410.internal.core.isa.Instruction.ALWAYS;
import static dev.sec2410.internal.core.isa.Instruction.NONE;
import static dev.sec2410.internal.core.isa.Instruction.PC;

/** Collects an instruction's operands, and the reasons to refuse it. */
final class InstructionBuilder {
  private final Encoding encoding;
  private final Op op;
  private int rd = NONE;
  private int rd2 = NONE;
  private int rn = NONE;
  private int rm = NONE;
  private int ra = NONE;
  private int imm;
  private boolean rotatedImmediate;
  private Shift shift = Shift.LSL;
  private int shiftAmount;
  private FlagUpdate flagUpdate = FlagUpdate.NEVER;
  private int condition = ALWAYS;
  private int registers;
  private Indexing indexing = Indexing.OFFSET;
  private boolean unprivileged;
  private boolean unpredictable;

  InstructionBuilder(Encoding encoding, Op op) {
    this.encoding = encoding;
    this.op = op;
  }

  InstructionBuilder rd(int register) {
    rd = register;
    return this;
  }

  InstructionBuilder rd2(int register) {
    rd2 = register;
    return this;
  }

  InstructionBuilder rn(int register) {
    rn = register;
    return this;
  }

  InstructionBuilder rm(int register) {
    rm = register;
    return this;
  }

  InstructionBuilder ra(int register) {
    ra = register;
    return this;
  }

  InstructionBuilder imm(int value) {
    imm = value;
    return this;
  }

  InstructionBuilder rotatedImm(int value) {
    rotatedImmediate = true;
    return imm(value);
  }

  InstructionBuilder shift(Shift kind, int amount) {
    shift = amount == 0 ? Shift.LSL : kind;
    shiftAmount = amount;
    return this;
  }

  /** The manual's DecodeImmShift (A7.4.2). */
  InstructionBuilder encodedShift(int type, int imm5) {
    return switch (type) {
      case 0 -> shift(Shift.LSL, imm5);
      case 1 -> shift(Shift.LSR, imm5 == 0 ? 32 : imm5);
      case 2 -> shift(Shift.ASR, imm5 == 0 ? 32 : imm5);
      default -> imm5 == 0 ? shift(Shift.RRX, 1) : shift(Shift.ROR, imm5);
    };
  }

  InstructionBuilder bitField(int lowestBit, int width) {
    shiftAmount = lowestBit;
    return imm(width).unpredictableIf(width < 1 || lowestBit + width > 32);
  }

  InstructionBuilder setsFlags(boolean sets) {
    flagUpdate = sets ? FlagUpdate.ALWAYS : FlagUpdate.NEVER;
    return this;
  }

  InstructionBuilder setsFlagsOutsideIt() {
    flagUpdate = FlagUpdate.OUTSIDE_IT;
    return this;
  }

  InstructionBuilder condition(int code) {
    condition = code;
    return this;
  }

  InstructionBuilder incrementAfter(int list, boolean writeBack) {
    registers = list;
    return indexing(writeBack ? Indexing.POST_INDEXED : Indexing.OFFSET);
  }

  InstructionBuilder decrementBefore(int list, boolean writeBack) {
    registers = list;
    return imm(-4 * Integer.bitCount(list))
        .indexing(writeBack ? Indexing.PRE_INDEXED : Indexing.OFFSET);
  }

  /** An immediate offset under the control of the manual's P, U and W bits. */
  InstructionBuilder offset(int magnitude, boolean index, boolean add, boolean writeBack) {
    Indexing written = index ? Indexing.PRE_INDEXED : Indexing.POST_INDEXED;
    return imm(add ? magnitude : -magnitude).indexing(writeBack ? written : Indexing.OFFSET);
  }

  private InstructionBuilder indexing(Indexing mode) {
    indexing = mode;
    return this;
  }

  InstructionBuilder unprivileged(boolean is) {
    unprivileged = is;
    return this;
  }

  InstructionBuilder unpredictableIf(boolean is) {
    unpredictable |= is;
    return this;
  }

  /** Checks the bits that the manual draws as (0). */
  InstructionBuilder shouldBeZero(int mask) {
    return unpredictableIf((encoding.value() & mask) != 0);
  }

  /** Checks the bits that the manual draws as (1). */
  InstructionBuilder shouldBeOne(int mask) {
    return unpredictableIf((encoding.value() & mask) != mask);
  }

  /** Refuses the PC in any of the registers given so far. */
  InstructionBuilder withoutPc() {
    return unpredictableIf(rd == PC || rd2 == PC || rn == PC || rm == PC || ra == PC);
  }

  Instruction build() {
    if (unpredictable) {
      return encoding.as(Op.UNPREDICTABLE).build();
    }
    return new Instruction(
        op,
        encoding.value(),
        encoding.size(),
        rd,
        rd2,
        rn,
        rm,
        ra,
        imm,
        rotatedImmediate,
        shift,
        shiftAmount,
        flagUpdate,
        condition,
        registers,
        indexing,
        unprivileged);
  }
}
