package dev.sec2410.internal.core.semantics;

import java.util.Locale;

/** Each {@link Operator} for which the JVM has no instruction. */
public final class Arithmetic {
  private static final long WORD = 0xFFFF_FFFFL;

  private Arithmetic() {}

  /** The name by which translated code calls an operator: its own, in camel case. */
  public static String methodOf(Operator operator) {
    StringBuilder name = new StringBuilder(operator.name().toLowerCase(Locale.ROOT));
    for (int gap = name.indexOf("_"); gap >= 0; gap = name.indexOf("_")) {
      name.deleteCharAt(gap).setCharAt(gap, Character.toUpperCase(name.charAt(gap)));
    }
    return name.toString();
  }

  public static int rotateRight(int a, int b) {
    return a >>> b | a << -b;
  }

  public static int equal(int a, int b) {
    return (int) ((((a ^ b) & WORD) - 1) >>> 63);
  }

  public static int less(int a, int b) {
    return (int) (((long) a - b) >>> 63);
  }

  public static int below(int a, int b) {
    return (int) (((a & WORD) - (b & WORD)) >>> 63);
  }

  public static int least(int a, int b) {
    return Math.min(a, b);
  }

  public static int greatest(int a, int b) {
    return Math.max(a, b);
  }

  public static int highProduct(int a, int b) {
    return (int) (((a & WORD) * (b & WORD)) >>> 32);
  }

  public static int highProductSigned(int a, int b) {
    return (int) (((long) a * b) >> 32);
  }

  public static int divide(int a, int b) {
    return b == 0 ? 0 : (int) ((a & WORD) / (b & WORD));
  }

  public static int divideSigned(int a, int b) {
    return b == 0 ? 0 : a / b;
  }

  public static int leadingZeros(int a, int unused) {
    return Integer.numberOfLeadingZeros(a);
  }

  public static int reverseBytes(int a, int unused) {
    return Integer.reverseBytes(a);
  }

  public static int reverseBits(int a, int unused) {
    return Integer.reverse(a);
  }
}
