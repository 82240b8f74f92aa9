package dev.sec2410.internal.core.semantics;

/**
 * The words that instructions compute with: r0 to r15, and then these. They hold what the flags
 * come from, since most flags are never looked at.
 */
public final class Slots {
  /** N is its sign. */
  public static final int NEGATIVE = 16;

  /** Z is set if it is 0. It equals {@link #NEGATIVE}, unless both flags are set. */
  public static final int NONZERO = 17;

  // V is set if their difference overflows.
  public static final int MINUEND = 18;
  public static final int SUBTRAHEND = 19;

  /** C is bit 0, inverted if bit 1 is set and that difference borrows. */
  public static final int CARRY = 20;

  /** Q, as 0 or 1. */
  public static final int SATURATED = 21;

  public static final int COUNT = 22;

  private Slots() {}
}
