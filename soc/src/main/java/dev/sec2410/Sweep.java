package dev.sec2410;

import dev.sec2410.internal.soc.fault.SweepSpec;
import dev.sec2410.internal.soc.text.Durations;
import java.time.Duration;

/**
 * A range over which a {@link Campaign} moves its fault. Those that say when it strikes are read
 * off the fault-free run, and a fault takes one of them; {@link #values} multiply the runs.
 */
public final class Sweep {
  final SweepSpec spec;

  private Sweep(SweepSpec spec) {
    this.spec = spec;
  }

  /**
   * Reads one as {@code --each} takes it: {@code character}, {@code block}, {@code apdu} or any
   * other counted trigger of the catalogue, {@code access=UART.RBR}, {@code instruction=check_pin},
   * and so on.
   */
  public static Sweep parse(String text) {
    return new Sweep(SweepSpec.parse(text));
  }

  /** Each character, as {@link Fault#onCharacter} counts them. */
  public static Sweep characters() {
    return parse("character");
  }

  /** Each instruction that is executed: in any function, handler or boot ROM, named or not. */
  public static Sweep instructions() {
    return parse("instruction");
  }

  /** Each instruction that is executed within some functions: one in a loop, every time round. */
  public static Sweep instructionsOf(String... functions) {
    return parse("instruction=" + String.join(",", functions));
  }

  /** As {@link #instructionsOf}, and those of all that they call. */
  public static Sweep instructionsUnder(String... functions) {
    return parse("instruction-under=" + String.join(",", functions));
  }

  /** Each moment of the run, a step apart. */
  public static Sweep moments(Duration step) {
    return parse("moment=" + Durations.format(Sec2410.requireNotNegative(step)));
  }

  /** So many moments, evenly spread over the run. */
  public static Sweep moments(int count) {
    return parse("moments=" + count);
  }

  /** Each value of one of the fault's settings, both ends included. */
  public static Sweep values(String setting, long first, long last) {
    return parse(setting + "=" + first + ".." + last);
  }

  /** Each of some values of one of the fault's settings. */
  public static Sweep values(String setting, String... values) {
    return parse(setting + "=" + String.join(",", values));
  }

  @Override
  public String toString() {
    return spec.toString();
  }
}
