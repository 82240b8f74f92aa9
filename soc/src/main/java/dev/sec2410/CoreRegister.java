package dev.sec2410;

import dev.sec2410.internal.core.cpu.DebugAccess;
import dev.sec2410.internal.core.cpu.SpecialRegisters;

/** The registers of the Cortex-M3. */
public enum CoreRegister {
  R0,
  R1,
  R2,
  R3,
  R4,
  R5,
  R6,
  R7,
  R8,
  R9,
  R10,
  R11,
  R12,
  /** The stack pointer in use. */
  SP,
  LR,
  /** The next instruction's address. Writing it wakes the core and ends any IT block. */
  PC,
  /** Writing it leaves the exception number alone. */
  XPSR,
  MSP,
  PSP,
  PRIMASK,
  BASEPRI,
  FAULTMASK,
  CONTROL;

  @SuppressWarnings("EnumOrdinal") // R0 to PC stand in the order of their numbers.
  int read(DebugAccess core) {
    if (compareTo(XPSR) < 0) {
      return core.register(ordinal());
    }
    return this == XPSR ? core.xpsr() : core.special(specialNumber());
  }

  @SuppressWarnings("EnumOrdinal")
  void write(DebugAccess core, int value) {
    if (compareTo(XPSR) < 0) {
      core.setRegister(ordinal(), value);
    } else if (this == XPSR) {
      core.setXpsr(value);
    } else {
      core.setSpecial(specialNumber(), value);
    }
  }

  private int specialNumber() {
    return switch (this) {
      case MSP -> SpecialRegisters.MSP;
      case PSP -> SpecialRegisters.PSP;
      case PRIMASK -> SpecialRegisters.PRIMASK;
      case BASEPRI -> SpecialRegisters.BASEPRI;
      case FAULTMASK -> SpecialRegisters.FAULTMASK;
      default -> SpecialRegisters.CONTROL;
    };
  }
}
