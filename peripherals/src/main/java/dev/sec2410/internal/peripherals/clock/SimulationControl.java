package dev.sec2410.internal.peripherals.clock;

import static dev.sec2410.internal.core.register.Access.READ_ONLY;
import static dev.sec2410.internal.core.register.Bits.bits;

import dev.sec2410.internal.core.register.Field;
import dev.sec2410.internal.core.register.Flag;
import dev.sec2410.internal.core.register.Register;
import dev.sec2410.internal.core.register.RegisterBank;
import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.signal.Signal;

/** SIMULATION_CTL (datasheet 23.8), through which firmware ends a simulation. */
public final class SimulationControl {
  private static final int ASIC_SIMULATION = 0b10;

  private final Signal end = new Signal("SIMULATION_CTL.EOT");
  private final Field userBits;
  private final Flag error;
  private final Flag endOfTest;

  SimulationControl(RegisterBank bank) {
    Register control =
        bank.register32("SIMULATION_CTL", 0x40, "Ends a simulation").resetsTo(ASIC_SIMULATION);
    control.field("ENVIRONMENT", bits(1, 0), READ_ONLY, "0 on silicon, 2 in a simulation");
    userBits = control.field("USER_DEF", bits(29, 2), "For the firmware's own use");
    error = control.flag("FW_ERROR", 30, "The test has failed");
    endOfTest = control.flag("EOT", 31, "End of test").onWriteOfOne(end::pulse);
  }

  /** Runs when firmware sets FW_ERROR and leaves EOT clear. */
  public void onErrorWithoutEnd(Runnable handler) {
    error.onWriteOfOne(
        () -> {
          if (!endOfTest.isSet()) {
            handler.run();
          }
        });
  }

  /** Runs when a write changes FW_ERROR. */
  public void onErrorChange(Runnable handler) {
    error.onChange(handler);
  }

  /** Pulses when firmware sets EOT. */
  public Level end() {
    return end;
  }

  public boolean hasFailed() {
    return error.isSet();
  }

  public int userBits() {
    return userBits.get();
  }
}
