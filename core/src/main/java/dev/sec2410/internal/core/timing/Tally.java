package dev.sec2410.internal.core.timing;

/**
 * What some instructions add to the core's totals, in one {@code long}, so that one addition counts
 * them all. Cycles count down, in the top quarter: a sum that starts from a {@link #budget} turns
 * negative when that is spent.
 */
public final class Tally {
  /** Within so many cycles, no part overflows. */
  public static final int MOST_CYCLES = 30_000;

  private Tally() {}

  /** Running totals may overflow their parts. The difference of two is right all the same. */
  static long of(long cycles, long folded, long loadStore, long instructions) {
    return -(cycles << 48) + (folded << 32) + (loadStore << 16) + instructions;
  }

  public static long budget(int cycles) {
    return (long) cycles << 48;
  }

  public static int cycles(long tally) {
    return (int) -(tally >> 48);
  }

  static int folded(long tally) {
    return (char) (tally >> 32);
  }

  static int loadStore(long tally) {
    return (char) (tally >> 16);
  }

  public static int instructions(long tally) {
    return (char) tally;
  }
}
