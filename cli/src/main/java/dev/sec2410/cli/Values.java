package dev.sec2410.cli;

import dev.sec2410.Sec2410;
import dev.sec2410.internal.soc.text.Durations;
import dev.sec2410.internal.soc.text.Numbers;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import picocli.CommandLine.TypeConversionException;

/** The numbers, times and places that options take. */
final class Values {

  private Values() {}

  static boolean isNumber(String text) {
    return Numbers.isNumber(text);
  }

  /** A decimal or 0x number that fits some bits. A leading 0 does not make it octal. */
  static long number(String text, int bits, String what) {
    return blaming(what, () -> Numbers.ofBits(text, bits));
  }

  /** A seed, which may also be negative. */
  static long signedNumber(String text) {
    try {
      return text.matches("-?[0-9]+") ? new BigInteger(text).longValueExact() : Numbers.parse(text);
    } catch (IllegalArgumentException | ArithmeticException refusal) {
      throw new TypeConversionException("'" + text + "' is no 64-bit number such as 42 or 0x2A");
    }
  }

  static Duration time(String text, String what) {
    return blaming(what, () -> Durations.parse(text));
  }

  /** A number, a symbol, or a register's name. */
  static int address(String text, Sec2410 chip, String what) {
    return isNumber(text)
        ? (int) number(text, 32, what)
        : blaming(what, () -> chip.addressOf(text));
  }

  /** The two sides of the first separator, both of which must be there. */
  static String[] split(String text, char separator, String what, String form) {
    int at = text.indexOf(separator);
    if (at <= 0 || at == text.length() - 1) {
      throw new IllegalArgumentException(what + ": '" + text + "' is not of the form " + form);
    }
    return new String[] {text.substring(0, at), text.substring(at + 1)};
  }

  /** Puts an option's name before the library's complaint about its value. */
  static <T> T blaming(String what, Supplier<T> action) {
    try {
      return action.get();
    } catch (IllegalArgumentException error) {
      throw new IllegalArgumentException(what + ": " + error.getMessage(), error);
    }
  }

  /** What a report of some inputs is called. */
  static String titleOf(List<?> inputs) {
    return inputs.stream().limit(3).map(String::valueOf).collect(Collectors.joining(", "))
        + (inputs.size() > 3 ? " and " + (inputs.size() - 3) + " more" : "");
  }

  static <T> T choose(String option, String given, List<T> choices) {
    List<String> names = choices.stream().map(String::valueOf).toList();
    if (!names.contains(given)) {
      throw new IllegalArgumentException(
          option + ": there is no '" + given + "'; there is " + String.join(", ", names));
    }
    return choices.get(names.indexOf(given));
  }
}
