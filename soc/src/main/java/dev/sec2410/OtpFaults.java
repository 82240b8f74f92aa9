package dev.sec2410;

/** Faults of the OTP's cells. A row is an address of the array, or 1,024 plus a boot row. */
public final class OtpFaults {
  private OtpFaults() {}

  /** {@code otp.weak-bit}: the next pulse that should burn any cell does not. */
  public static Fault weakBit() {
    return Fault.parse("otp.weak-bit");
  }

  /** As {@link #weakBit()}, for one cell. With {@link Fault#times} it resists that many pulses. */
  public static Fault weakBit(int row, int bit) {
    return weakBit().with("row", row).with("bit", bit);
  }

  /** {@code otp.stuck-bit}: a cell reads one value, whatever is programmed. */
  public static Fault stuckBit(int row, int bit, boolean set) {
    return Fault.parse("otp.stuck-bit")
        .with("row", row)
        .with("bit", bit)
        .with("value", set ? 1 : 0);
  }
}
