package dev.sec2410.internal.soc.text;

import dev.sec2410.internal.core.diagnostic.Words;
import java.math.BigInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers as options and files give them: decimal, where a leading 0 is no octal, or after 0x. */
public final class Numbers {
  private static final Pattern NUMBER =
      Pattern.compile("0[xX](\\p{XDigit}[\\p{XDigit}_]{0,63})|([0-9][0-9_]{0,63})");

  private Numbers() {}

  public static boolean isNumber(String text) {
    return NUMBER.matcher(text).matches();
  }

  public static long parse(String text) {
    return ofBits(text, 63);
  }

  /** One that fits some bits. */
  public static long ofBits(String text, int bits) {
    BigInteger value = value(text);
    if (value.bitLength() > bits) {
      throw new IllegalArgumentException(text + " does not fit in " + bits + " bits");
    }
    return value.longValue();
  }

  public static long within(String text, long least, long most) {
    long value = parse(text);
    if (value < least || value > most) {
      String range =
          most == Long.MAX_VALUE ? "at least " + least : least + " to " + Words.count(most);
      throw new IllegalArgumentException("it must be " + range + ", not " + text);
    }
    return value;
  }

  private static BigInteger value(String text) {
    Matcher matcher = NUMBER.matcher(text);
    if (!matcher.matches()) {
      throw new IllegalArgumentException("'" + text + "' is not a number such as 4096 or 0x1000");
    }
    boolean hex = matcher.group(1) != null;
    return new BigInteger(matcher.group(hex ? 1 : 2).replace("_", ""), hex ? 16 : 10);
  }
}
