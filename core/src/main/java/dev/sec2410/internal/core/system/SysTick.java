package dev.sec2410.internal.core.system;

import static dev.sec2410.internal.core.register.Access.READ_ONLY;
import static dev.sec2410.internal.core.register.Access.SELF_CLEARING;
import static dev.sec2410.internal.core.register.Bits.bits;

import dev.sec2410.internal.core.register.Field;
import dev.sec2410.internal.core.register.Flag;
import dev.sec2410.internal.core.register.Peripheral;
import dev.sec2410.internal.core.register.Register;
import dev.sec2410.internal.core.register.RegisterBank;
import dev.sec2410.internal.core.state.ResetKind;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.time.Alarm;
import dev.sec2410.internal.core.time.Clock;

/** The system timer (ARMv7-M B3.3). It counts core cycles: there is no reference clock. */
final class SysTick implements Peripheral {
  private final RegisterBank bank = new RegisterBank("SysTick", "System timer");
  private final Register control = bank.register32("CTRL", 0x0, "Control and status").resetsTo(0x4);
  private final Flag enable = control.flag("ENABLE", 0, "Count");
  private final Flag interruptEnable = control.flag("TICKINT", 1, "Pend SysTick on reaching 0");
  private final Flag reachedZero =
      control.flag("COUNTFLAG", 16, READ_ONLY, "Reached 0 since this was last read");
  private final Field reloadField =
      bank.register32("LOAD", 0x4, "Reload value")
          .field("RELOAD", bits(23, 0), "One less than the period");

  private final Clock clock;
  private final Nvic nvic;
  private final Alarm zero;

  // The counter as it was at one edge, and the settings that it has run under since.
  private long anchorEdge;
  private int anchorValue;
  private int reload;
  private boolean running;

  SysTick(Clock clock, Nvic nvic) {
    this.clock = clock;
    this.nvic = nvic;
    zero = clock.alarm("SysTick.zero", this::reachZero);
    control.flag("CLKSOURCE", 2, READ_ONLY, "Always the core's clock");
    control.onWrite((value, lanes) -> continueFrom(value())).settlesAfterRead(this::clearFlag);
    reloadField.onChange(() -> continueFrom(value()));
    Register current = bank.register32("VAL", 0x8, "Current value");
    current
        .field("CURRENT", bits(23, 0), SELF_CLEARING, "Any write clears it")
        .readsFrom(this::value);
    current.onWrite((value, lanes) -> clear());
    current.counts(forecast -> forecast.count(running ? -1 : 0, clock, clock.edges() + 1, 1));
    Register calibration =
        bank.register32("CALIB", 0xC, "Calibration").readOnly().resetsTo(0xC000_0000);
    calibration.field("TENMS", bits(23, 0), "0: no figure for 10 ms is given");
    calibration.flag("SKEW", 30, "TENMS is not exact");
    calibration.flag("NOREF", 31, "There is no reference clock");
  }

  private int value() {
    long elapsed = running ? clock.edges() - anchorEdge : 0;
    if (elapsed <= anchorValue) {
      return (int) (anchorValue - elapsed);
    }
    return (int) (reload - (elapsed - anchorValue - 1) % (reload + 1));
  }

  private void continueFrom(int value) {
    anchorEdge = clock.edges();
    anchorValue = value;
    reload = reloadField.get();
    running = enable.isSet();
    // With the flag set and no interrupt, reaching zero again changes nothing.
    boolean matters = interruptEnable.isSet() || !reachedZero.isSet();
    if (running && matters && (value != 0 || reload != 0)) {
      zero.after(value != 0 ? value : reload + 1);
    } else {
      zero.cancel();
    }
  }

  private void reachZero() {
    reachedZero.set(true);
    continueFrom(0);
    if (interruptEnable.isSet()) {
      nvic.request(Exceptions.SYS_TICK);
    }
  }

  private void clearFlag() {
    if (reachedZero.isSet()) {
      reachedZero.set(false);
      continueFrom(value());
    }
  }

  private void clear() {
    reachedZero.set(false);
    continueFrom(0);
  }

  @Override
  public RegisterBank registers() {
    return bank;
  }

  @Override
  public void reset(ResetKind kind) {
    bank.reset(kind);
    continueFrom(0);
  }

  @Override
  public void exchange(State state) {
    bank.exchange(state);
    anchorEdge = state.field("anchorEdge", anchorEdge);
    anchorValue = state.field("anchorValue", anchorValue);
    reload = state.field("reload", reload);
    running = state.field("running", running);
  }
}
