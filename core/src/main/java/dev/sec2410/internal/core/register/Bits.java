package dev.sec2410.internal.core.register;

/** A range of bits, written high to low as in a datasheet. */
public record Bits(int high, int low) {
  public Bits {
    if (low < 0 || high < low || high > 31) {
      throw new IllegalArgumentException("no such bits: " + high + ":" + low);
    }
  }

  public static Bits bits(int high, int low) {
    return new Bits(high, low);
  }

  public int mask() {
    return (-1 >>> (31 - high + low)) << low;
  }
}
