package dev.sec2410.internal.core.diagnostic;

import java.util.HexFormat;
import java.util.Locale;

/** Numbers as messages show them, in any locale. */
public final class Words {
  private Words() {}

  /** Such as {@code 0x40020C00}. */
  public static String hex(int value) {
    return "0x" + HexFormat.of().withUpperCase().toHexDigits(value);
  }

  /** Such as {@code 1 byte} or {@code 1,024 bytes}. */
  public static String amount(long value, String noun) {
    return count(value) + " " + noun + (value == 1 ? "" : "s");
  }

  /** Such as {@code 3rd}. */
  public static String ordinal(long value) {
    long last = value % 100 / 10 == 1 ? 0 : value % 10;
    return count(value) + (last == 1 ? "st" : last == 2 ? "nd" : last == 3 ? "rd" : "th");
  }

  /** To at most three places, such as {@code 139.5} or {@code 12}. */
  public static String decimal(double value) {
    return String.format(Locale.ROOT, "%,.3f", value).replaceFirst("\\.?0+$", "");
  }

  /** Such as {@code 7.5 MHz}. */
  public static String megahertz(long hertz) {
    return decimal(hertz / 1e6) + " MHz";
  }

  /** Such as {@code 72,240}. */
  public static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }
}
