package dev.sec2410.internal.peripherals.otp;

import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Event;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.time.Ticks;

/** The voltage generators and the charge pump (15.4). They are analogue, so they need no clock. */
final class Supplies implements Stateful {
  // tVPPS and tVPPH of table 15.2.
  private static final long WARM_UP = 10 * Ticks.PER_MICROSECOND;
  private static final long LONGEST_IDLE = Ticks.PER_SECOND;

  private final OtpRegisters registers;
  private final Scheduler time;
  private final long powerUpTicks;
  private final Diagnostics diagnostics;
  private final Event idleTooLong;
  private long poweredFrom;
  private long pumpingFrom = Ticks.NEVER;
  private boolean programming;

  Supplies(OtpRegisters registers, Scheduler time, long powerUpTicks, Diagnostics diagnostics) {
    this.registers = registers;
    this.time = time;
    this.powerUpTicks = powerUpTicks;
    this.diagnostics = diagnostics;
    idleTooLong = time.event("OTP.pumpIdle", this::reportIdle);
    registers.poweredUp.follows(() -> time.hasReached(poweredFrom));
    registers.pumpOn.follows(() -> time.hasReached(pumpingFrom));
  }

  void followPowerDown() {
    poweredFrom = registers.powerDown.isSet() ? Ticks.NEVER : time.now() + powerUpTicks;
    followPumpEnable();
  }

  void followPumpEnable() {
    boolean runs = registers.pumpEnable.isSet() && !registers.powerDown.isSet();
    if (runs != (pumpingFrom != Ticks.NEVER)) {
      pumpingFrom = runs ? Math.max(time.now(), poweredFrom) : Ticks.NEVER;
      restartIdleTime();
    }
  }

  void setProgramming(boolean value) {
    programming = value;
    restartIdleTime();
  }

  private void restartIdleTime() {
    idleTooLong.at(
        programming ? Ticks.NEVER : Math.max(time.now(), pumpingFrom) + LONGEST_IDLE + 1);
  }

  private void reportIdle() {
    diagnostics.report(
        Problems.PUMP_IDLE,
        "the OTP's charge pump has been idle for over 1 s, which can damage the part.\n"
            + "Clear bit 0 of MRA when programming is done.");
  }

  /** Whether the cells can be reached. If not, it says so. */
  boolean requirePower(Command command) {
    if (registers.poweredUp.isSet()) {
      return true;
    }
    diagnostics.report(
        Problems.POWERED_DOWN,
        "the OTP's "
            + command
            + " command cannot reach the cells, which are powered down.\n"
            + "Clear CMD.PWR_DWN and wait for STATUS.PWR_UP.");
    return false;
  }

  /** Whether the pump can burn a cell. If not, it says why. */
  boolean requireWarmPump() {
    if (time.now() - pumpingFrom >= WARM_UP) {
      return true;
    }
    diagnostics.report(
        Problems.PUMP_NOT_READY,
        registers.pumpOn.isSet()
            ? "the OTP programs nothing, as its charge pump has been on for only "
                + Ticks.format(time.now() - pumpingFrom)
                + ".\nWait 20 us before PROGRAM."
            : "the OTP programs nothing, as its charge pump is off.\n"
                + "Set bit 0 of MRA with AUX_UPDATE, and wait 20 us before PROGRAM.");
    return false;
  }

  void reset() {
    poweredFrom = 0;
    pumpingFrom = Ticks.NEVER;
    setProgramming(false);
  }

  @Override
  public void exchange(State state) {
    poweredFrom = state.field("poweredFrom", poweredFrom);
    pumpingFrom = state.field("pumpingFrom", pumpingFrom);
    programming = state.field("programming", programming);
  }
}
