package dev.sec2410.internal.core.isa;

/**
 * One decoded instruction, independent of its address. {@link Op} says which operands each
 * operation has; a register that it lacks is {@link #NONE}.
 *
 * @param encoding the halfword, or the first halfword in bits 31:16 and the second below it
 * @param size in bytes, 2 or 4
 * @param rd the destination, or the register that a store writes to memory
 * @param rd2 Rt2 of LDRD and STRD, RdHi of a long multiply, or the status register of STREX
 * @param rn the first operand or base; PC for a literal, whose base is rounded down to a word
 * @param imm the expanded, scaled and signed immediate
 * @param rotatedImmediate whether a flag-setting logical operation copies bit 31 of imm to C
 * @param shiftAmount 1 to 32 for a shift other than LSL; 1 for RRX
 * @param condition of a conditional B, else {@link #ALWAYS}
 * @param registers the list of an LDM or STM, a bit a register
 * @param unprivileged whether it is LDRT, STRT or one of their kin
 */
public record Instruction(
    Op op,
    int encoding,
    int size,
    int rd,
    int rd2,
    int rn,
    int rm,
    int ra,
    int imm,
    boolean rotatedImmediate,
    Shift shift,
    int shiftAmount,
    FlagUpdate flagUpdate,
    int condition,
    int registers,
    Indexing indexing,
    boolean unprivileged) {
  public static final int NONE = -1;
  public static final int SP = 13;
  public static final int LR = 14;
  public static final int PC = 15;
  public static final int ALWAYS = 14;

  public boolean writesBack() {
    return indexing != Indexing.OFFSET;
  }
}
