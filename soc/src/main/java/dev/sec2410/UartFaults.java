package dev.sec2410;

/** Faults in what the terminal sends to the UART. */
public final class UartFaults {
  private UartFaults() {}

  /** {@code uart.parity}: a character's parity bit is inverted, if the line has one. */
  public static Fault parityError() {
    return Fault.parse("uart.parity");
  }

  /** {@code uart.framing}: a character's stop bit is a space, and so begins an extra 0xFF. */
  public static Fault framingError() {
    return Fault.parse("uart.framing");
  }

  /** {@code uart.break}: the line is held at space for two characters' time. */
  public static Fault lineBreak() {
    return Fault.parse("uart.break");
  }

  /** {@code uart.overrun}: the core's read is held up until a character has found no room. */
  public static Fault overrun() {
    return Fault.parse("uart.overrun");
  }
}
