package dev.sec2410;

import java.util.Locale;

/** Faults within the core and its memories, as a glitch or radiation would cause them. */
public final class CoreFaults {
  private CoreFaults() {}

  /** {@code core.memory-flip}: a bit changes, counted from bit 0 of the byte at a place. */
  public static Fault memoryFlip(String place, int bit) {
    return Fault.parse("core.memory-flip").with("address", place).with("bit", bit);
  }

  /** {@code core.register-flip}: a bit of R0 to PC, or of XPSR, changes. */
  public static Fault registerFlip(CoreRegister register, int bit) {
    return Fault.parse("core.register-flip")
        .with("register", register.name().toLowerCase(Locale.ROOT))
        .with("bit", bit);
  }

  /** {@code core.skip}: the next instruction takes one cycle, and does nothing. */
  public static Fault skip() {
    return Fault.parse("core.skip");
  }
}
