package dev.sec2410.internal.peripherals.otp;

import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.fault.Noise;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Alarm;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.time.Ticks;

/** The pulses of a PROGRAM command, one a cell (15.2.2). Clocks count them; real time burns. */
final class Burner implements Stateful {
  private static final long SHORTEST_PULSE = 100 * Ticks.PER_MICROSECOND;

  private final Cells cells;
  private final Widths widths;
  private final Scheduler time;
  private final Diagnostics diagnostics;
  private final Runnable done;
  private final Alarm alarm;
  private int row;
  // The cells still to pulse. Byte n belongs to Cells.partner(row, n).
  private int plan;
  private boolean hasVoltage;
  private long pulseStart = Ticks.NEVER;
  private boolean reported;

  Burner(
      Cells cells,
      Widths widths,
      Scheduler time,
      Clock clock,
      Diagnostics diagnostics,
      Runnable done) {
    this.cells = cells;
    this.widths = widths;
    this.time = time;
    this.diagnostics = diagnostics;
    this.done = done;
    alarm = clock.alarm("OTP.pulse", this::step);
  }

  /** Pulses each cell that a value needs in each row of a mode, be it burnt already or not. */
  void start(int firstRow, int mode, int value, boolean withVoltage) {
    row = firstRow;
    plan = 0;
    for (int copy = 0; copy <= mode; copy++) {
      if ((copy & ~mode) == 0) {
        plan |= Cells.needed(Cells.partner(row, copy), value) << (Byte.SIZE * copy);
      }
    }
    hasVoltage = withVoltage;
    reported = false;
    alarm.after(Widths.MARGIN + holdIfFinished());
  }

  private void step() {
    if (pulseStart != Ticks.NEVER) {
      endPulse();
      alarm.after(widths.programRecovery() + holdIfFinished());
    } else if (plan != 0) {
      pulseStart = time.now();
      alarm.after(widths.programPulse());
    } else {
      hasVoltage = false;
      done.run();
    }
  }

  private int holdIfFinished() {
    return plan == 0 ? Widths.MARGIN : 0;
  }

  private void endPulse() {
    if (hasVoltage && !burnIfLongEnough() && !reported) {
      reported = true;
      diagnostics.report(
          Problems.PULSE_TOO_SHORT,
          "a pulse of "
              + Ticks.format(time.now() - pulseStart)
              + " programs nothing in the OTP, which needs 100 us.\n"
              + "Set OTP.PPW to 10,000 or more.");
    }
    pulseStart = Ticks.NEVER;
    plan &= plan - 1;
  }

  private boolean burnIfLongEnough() {
    if (time.now() - pulseStart < SHORTEST_PULSE) {
      return false;
    }
    burn();
    return true;
  }

  private void burn() {
    int cell = Integer.numberOfTrailingZeros(plan);
    cells.burn(Cells.partner(row, cell / Byte.SIZE), cell % Byte.SIZE);
  }

  boolean hasVoltage() {
    return hasVoltage;
  }

  /** The remaining pulses run on, and burn nothing. */
  void loseVoltage() {
    if (hasVoltage) {
      burnIfLongEnough();
    }
    hasVoltage = false;
  }

  /** The cell under the pulse is burnt with odds that grow to certainty at the shortest pulse. */
  void losePower(Noise noise) {
    if (hasVoltage
        && pulseStart != Ticks.NEVER
        && noise.happens((double) (time.now() - pulseStart) / SHORTEST_PULSE)) {
      burn();
    }
    hasVoltage = false;
  }

  void reset() {
    loseVoltage();
    pulseStart = Ticks.NEVER;
    alarm.cancel();
  }

  @Override
  public void exchange(State state) {
    row = state.field("row", row);
    plan = state.field("plan", plan);
    hasVoltage = state.field("hasVoltage", hasVoltage);
    pulseStart = state.field("pulseStart", pulseStart);
    reported = state.field("reported", reported);
  }
}
