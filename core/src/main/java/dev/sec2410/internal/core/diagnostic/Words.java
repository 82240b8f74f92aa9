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

  /** Such as {@code 72,240}. */
  public static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }
}
