package dev.sec2410;

import java.time.Duration;

/** Faults at the chip's pins, each by any of its names. */
public final class GpioFaults {
  private GpioFaults() {}

  /** {@code gpio.glitch}: a pin shows the opposite level for a moment. */
  public static Fault glitch(String pin, Duration width) {
    return Fault.parse("gpio.glitch").with("pin", pin).with("width", width);
  }

  /** {@code gpio.stuck}: a pin is shorted to one level, whatever drives it. */
  public static Fault stuck(String pin, boolean high) {
    return Fault.parse("gpio.stuck").with("pin", pin).with("level", high ? "high" : "low");
  }
}
