package dev.sec2410.internal.core.cpu;

/** Condition codes, and the ITSTATE that hands them to the instructions of an IT block. */
public final class Conditions {
  private Conditions() {}

  /** Whether a condition holds for the N, Z, C and V in bits 31:28. */
  public static boolean holds(int condition, int flags) {
    boolean negative = flags < 0;
    boolean zero = flags << 1 < 0;
    boolean carry = flags << 2 < 0;
    boolean overflow = flags << 3 < 0;
    boolean even =
        switch (condition >> 1) {
          case 0 -> zero;
          case 1 -> carry;
          case 2 -> negative;
          case 3 -> overflow;
          case 4 -> carry && !zero;
          case 5 -> negative == overflow;
          case 6 -> negative == overflow && !zero;
          default -> true;
        };
    return ((condition & 1) == 0 || condition == 15) ? even : !even;
  }

  /** The ITSTATE after an instruction, executed or not. */
  public static int advance(int itState) {
    return (itState & 7) == 0 ? 0 : (itState & 0xE0) | ((itState << 1) & 0x1F);
  }

  static boolean isLastInBlock(int itState) {
    return (itState & 0xF) == 8;
  }
}
