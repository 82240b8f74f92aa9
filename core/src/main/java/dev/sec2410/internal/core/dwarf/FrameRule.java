package dev.sec2410.internal.core.dwarf;

import java.util.Arrays;

/** How to find the caller's registers: a row of the table of 6.4.1. Only its maker changes it. */
public final class FrameRule {
  /** Where a register's value in the caller is. */
  public enum Kind {
    UNCHANGED,
    UNDEFINED,
    /** In memory, at an offset from the frame's address. */
    SAVED,
    /** It is the frame's address plus an offset. */
    VALUE,
    IN_REGISTER,
    /** Only a DWARF expression tells, and compilers for this core need none. */
    EXPRESSION
  }

  public static final int REGISTERS = 16;

  /** The frame's address is this register plus the offset. It is -1 for an expression. */
  public int base = -1;

  public int offset;
  public int returnRegister;
  private final Kind[] kinds = new Kind[REGISTERS];
  private final int[] operands = new int[REGISTERS];

  public FrameRule() {
    Arrays.fill(kinds, Kind.UNCHANGED);
  }

  /** Registers beyond the core's, such as floating-point ones, do not matter. */
  public void set(long register, Kind kind, long operand) {
    if (register >= 0 && register < REGISTERS) {
      kinds[(int) register] = kind;
      operands[(int) register] = (int) operand;
    }
  }

  public Kind kind(int register) {
    return kinds[register];
  }

  public int operand(int register) {
    return operands[register];
  }

  FrameRule copy() {
    FrameRule copy = new FrameRule();
    copy.base = base;
    copy.offset = offset;
    copy.returnRegister = returnRegister;
    System.arraycopy(kinds, 0, copy.kinds, 0, REGISTERS);
    System.arraycopy(operands, 0, copy.operands, 0, REGISTERS);
    return copy;
  }
}
