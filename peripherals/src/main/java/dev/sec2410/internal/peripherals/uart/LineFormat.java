package dev.sec2410.internal.peripherals.uart;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.time.Ticks;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The rate and character format of a serial port. */
public record LineFormat(int baud, int dataBits, Parity parity, StopBits stopBits) {
  // Sixteen samples of a bit need a tick each.
  private static final long MAX_BAUD = Ticks.PER_SECOND / BaudGenerator.PULSES_PER_BIT;
  private static final Pattern SYNTAX = Pattern.compile("(\\d{1,9})(?:,(\\d)([A-Z])([\\d.]+))?");

  public LineFormat {
    if (baud < 1 || baud > MAX_BAUD) {
      throw new IllegalArgumentException(
          "the baud rate must be 1 to " + Words.count(MAX_BAUD) + ", not " + Words.count(baud));
    }
    if (dataBits < Framing.MIN_DATA_BITS || dataBits > Framing.MAX_DATA_BITS) {
      throw new IllegalArgumentException("a character has 5 to 8 data bits, not " + dataBits);
    }
  }

  /**
   * Reads a rate such as {@code 115200}, which implies 8N1, or a rate and format such as {@code
   * 9600,7E2}.
   *
   * @throws IllegalArgumentException if the text is neither
   */
  public static LineFormat parse(String text) {
    Matcher parts = SYNTAX.matcher(text.toUpperCase(Locale.ROOT));
    try {
      if (!parts.matches()) {
        throw new IllegalArgumentException("write it like 115200 or 9600,7E2");
      }
      int baud = Integer.parseInt(parts.group(1));
      if (parts.group(2) == null) {
        return new LineFormat(baud, 8, Parity.NONE, StopBits.ONE);
      }
      return new LineFormat(
          baud,
          Integer.parseInt(parts.group(2)),
          parityOf(parts.group(3).charAt(0)),
          stopBitsOf(parts.group(4)));
    } catch (IllegalArgumentException cause) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is not a line format: " + cause.getMessage(), cause);
    }
  }

  private static Parity parityOf(char letter) {
    return Arrays.stream(Parity.values())
        .filter(parity -> parity.letter() == letter)
        .findFirst()
        .orElseThrow(
            () -> new IllegalArgumentException("parity is N, E, O, M or S, not " + letter));
  }

  private static StopBits stopBitsOf(String text) {
    return Arrays.stream(StopBits.values())
        .filter(stopBits -> stopBits.text.equals(text))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("stop bits are 1, 1.5 or 2, not " + text));
  }

  Framing framing() {
    return Framing.of(dataBits, parity, stopBits);
  }

  /** The form that {@link #parse} reads. */
  @Override
  public String toString() {
    return baud + "," + framing();
  }
}
