package dev.sec2410.internal.core.timing;

import dev.sec2410.internal.core.isa.Op;
import java.util.Locale;

/** The cycles in Execute, and the bus transfers, that depend on operands. */
public final class Costs {
  /** No instruction that accesses no memory takes longer. */
  public static final int MOST_CYCLES = 13;

  /** More than fetch from zero-wait memory and interlocks can add to one instruction. */
  public static final int MOST_STALL_CYCLES = 6;

  // By the non-zero halves of Rn (row) and Rm (column): none, low, high, both.
  private static final int[][] MULTIPLY = {{3, 3, 3, 3}, {3, 3, 4, 4}, {3, 4, 3, 4}, {3, 4, 4, 5}};
  private static final int[][] ACCUMULATE = {
    {3, 3, 3, 3}, {3, 3, 5, 5}, {3, 5, 5, 6}, {3, 5, 6, 7}
  };
  private static final int LOW = 1;
  private static final int HIGH = 2;
  private static final int NEGATIVE = 4;

  // The rules as tables, since a branch on random data costs the host more than the instruction.
  private static final byte[] UMULL = tabulate(MULTIPLY, false);
  private static final byte[] SMULL = tabulate(MULTIPLY, true);
  private static final byte[] UMLAL = tabulate(ACCUMULATE, false);
  private static final byte[] SMLAL = tabulate(ACCUMULATE, true);

  private Costs() {}

  public static boolean dependsOnOperands(Op op) {
    return switch (op) {
      case UMULL, SMULL, UMLAL, SMLAL, UDIV, SDIV -> true;
      default -> false;
    };
  }

  /** The least that one takes which {@link #dependsOnOperands}. */
  public static int leastCycles(Op op) {
    return cycles(op, 0, 0);
  }

  public static int mostCycles(Op op) {
    return switch (op) {
      case UMULL, SMULL -> 5;
      case UMLAL, SMLAL -> 7;
      default -> MOST_CYCLES;
    };
  }

  /** The cycles of an instruction that accesses no memory, given the values of Rn and Rm. */
  public static int cycles(Op op, int n, int m) {
    return switch (op) {
      case MLA, MLS -> 2;
      case UMULL -> umull(n, m);
      case SMULL -> smull(n, m);
      case UMLAL -> umlal(n, m);
      case SMLAL -> smlal(n, m);
      case UDIV -> udiv(n, m);
      case SDIV -> sdiv(n, m);
      default -> 1;
    };
  }

  /** The name of the method below that translated code calls for an instruction. */
  public static String methodOf(Op op) {
    return op.name().toLowerCase(Locale.ROOT);
  }

  public static int umull(int n, int m) {
    return UMULL[classes(n, m)];
  }

  public static int smull(int n, int m) {
    return SMULL[classes(n, m)];
  }

  public static int umlal(int n, int m) {
    return UMLAL[classes(n, m)];
  }

  public static int smlal(int n, int m) {
    return SMLAL[classes(n, m)];
  }

  public static int udiv(int n, int m) {
    return divide(n, m, 0);
  }

  public static int sdiv(int n, int m) {
    return divide(Math.abs(n), Math.abs(m), negativeDivisorCorrection(n, m));
  }

  /** Rule 9: the aligned transfers that one access is split into. */
  public static int beats(int address, int size) {
    if ((address & (size - 1)) == 0) {
      return 1;
    }
    return size == 4 && (address & 1) != 0 ? 3 : 2;
  }

  private static int classes(int n, int m) {
    return classOf(n) << 3 | classOf(m);
  }

  /** Its non-zero halves, and its sign. */
  private static int classOf(int value) {
    int low = -(value & 0xFFFF) >>> 31;
    int high = -(value >>> 16) >>> 31;
    return low * LOW | high * HIGH | (value >>> 31) * NEGATIVE;
  }

  private static byte[] tabulate(int[][] byHalves, boolean signed) {
    byte[] table = new byte[64];
    for (int i = 0; i < table.length; i++) {
      int n = i >> 3;
      int m = i & 7;
      int correction = signed && signCostsMore(n, m) ? 1 : 0;
      table[i] = (byte) (byHalves[n & ~NEGATIVE][m & ~NEGATIVE] + correction);
    }
    return table;
  }

  private static boolean signCostsMore(int classOfN, int classOfM) {
    if (classOfN == LOW) {
      return (classOfM & NEGATIVE) != 0;
    }
    return classOfN != 0
        && (classOfM & ~NEGATIVE) == HIGH
        && ((classOfN | classOfM) & NEGATIVE) != 0;
  }

  private static int negativeDivisorCorrection(int dividend, int divisor) {
    if (divisor >= 0) {
      return 0;
    }
    int powerOfTwo = Integer.bitCount(-divisor) == 1 ? 1 : 0;
    return dividend == Integer.MIN_VALUE ? powerOfTwo - 1 : powerOfTwo;
  }

  /** The divider makes four bits of the quotient a cycle. */
  private static int divide(int dividend, int divisor, int correction) {
    if (dividend == 0 || divisor == 0) {
      return 2;
    }
    int quotientBits =
        Integer.numberOfLeadingZeros(divisor) - Integer.numberOfLeadingZeros(dividend) + correction;
    return quotientBits < 0 ? 3 : 5 + quotientBits / 4;
  }
}
