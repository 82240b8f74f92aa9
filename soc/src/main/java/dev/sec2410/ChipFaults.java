package dev.sec2410;

/** Faults of the bus, the interrupts, the clock and the supply. */
public final class ChipFaults {
  private ChipFaults() {}

  /** {@code chip.bus-error}: the core's read or write at a place gets an error response. */
  public static Fault busError(String place) {
    return Fault.parse("chip.bus-error").with("address", place);
  }

  /** {@code chip.bus-wait}: the core's read or write at a place takes more cycles. */
  public static Fault busWait(String place, int cycles) {
    return Fault.parse("chip.bus-wait").with("address", place).with("cycles", cycles);
  }

  /**
   * {@code chip.stuck-bit}: a bit of a register such as {@code UART.LSR} keeps one value.
   *
   * @param bit its name, such as {@code THRE}, or its number
   */
  public static Fault stuckBit(String register, String bit, boolean set) {
    return Fault.parse("chip.stuck-bit")
        .with("register", register)
        .with("bit", bit)
        .with("value", set ? 1 : 0);
  }

  /** {@code chip.spurious-interrupt}, by a line's name such as {@code UART_INT}, or its number. */
  public static Fault spuriousInterrupt(String interrupt) {
    return Fault.parse("chip.spurious-interrupt").with("interrupt", interrupt);
  }

  /** {@code chip.lost-interrupt}: a request does not reach the NVIC. */
  public static Fault lostInterrupt(String interrupt) {
    return Fault.parse("chip.lost-interrupt").with("interrupt", interrupt);
  }

  /** {@code chip.pll-unlocked}: the PLL does not lock. */
  public static Fault pllUnlocked() {
    return Fault.parse("chip.pll-unlocked");
  }

  /** {@code chip.reset}: RESET_N is pulled low. */
  public static Fault reset() {
    return Fault.parse("chip.reset");
  }

  /** {@code chip.power-loss}: RAM is lost, and a write to the flash or the OTP is torn. */
  public static Fault powerLoss() {
    return Fault.parse("chip.power-loss");
  }
}
