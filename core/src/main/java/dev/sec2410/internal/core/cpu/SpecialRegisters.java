package dev.sec2410.internal.core.cpu;

import dev.sec2410.internal.core.system.Nvic;

/** What MRS, MSR and CPS reach, by SYSm number (ARMv7-M B5.1 and B5.2). */
public final class SpecialRegisters {
  public static final int MSP = 8;
  public static final int PSP = 9;
  public static final int PRIMASK = 16;
  public static final int BASEPRI = 17;
  public static final int FAULTMASK = 19;
  public static final int CONTROL = 20;
  private static final int BASEPRI_MAX = 18;

  private final Registers registers;
  private final Nvic nvic;

  SpecialRegisters(Registers registers, Nvic nvic) {
    this.registers = registers;
    this.nvic = nvic;
  }

  int read(int number, boolean privileged) {
    if (number < MSP) {
      // Bit 0 asks for IPSR, bit 2 leaves out the flags, and EPSR always reads 0.
      return ((number & 1) != 0 ? registers.exception : 0)
          | ((number & 4) == 0 ? registers.flags() : 0);
    }
    if (!privileged && number != CONTROL) {
      return 0;
    }
    return switch (number) {
      case MSP, PSP -> registers.stackPointer(number == PSP);
      case PRIMASK -> nvic.primask() ? 1 : 0;
      case BASEPRI, BASEPRI_MAX -> nvic.basepri();
      case FAULTMASK -> nvic.faultmask() ? 1 : 0;
      case CONTROL ->
          (registers.unprivilegedThread ? 1 : 0) | (registers.usesProcessStack() ? 2 : 0);
      default -> 0;
    };
  }

  /** Returns the cycles that the write takes: 2 for CONTROL or if it tightens a mask, else 1. */
  int write(int number, int value, boolean privileged) {
    if (number < 4) {
      registers.setFlags(value);
    }
    if (!privileged) {
      return 1;
    }
    boolean set = (value & 1) != 0;
    boolean slow = false;
    switch (number) {
      case MSP, PSP -> registers.setStackPointer(number == PSP, value);
      case PRIMASK -> {
        slow = set && !nvic.primask();
        nvic.setPrimask(set);
      }
      case BASEPRI, BASEPRI_MAX -> {
        int level = nvic.implemented(value);
        slow = level != 0 && (nvic.basepri() == 0 || level < nvic.basepri());
        if (slow || number == BASEPRI) {
          nvic.setBasepri(level);
        }
      }
      case FAULTMASK -> {
        slow = set && nvic.executionPriority() > -1;
        if (slow || !set) {
          nvic.setFaultmask(set);
        }
      }
      case CONTROL -> {
        slow = true;
        registers.unprivilegedThread = set;
        if (registers.exception == 0) {
          registers.selectStack((value & 2) != 0);
        }
      }
      default -> {}
    }
    return slow ? 2 : 1;
  }
}
