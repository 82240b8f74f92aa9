package dev.sec2410.internal.smartcard.controller;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Alarm;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.time.Forecast;

/** The general-purpose counter (13.6). DCL and DCM keep the preload, and show the count. */
final class DownCounter implements Stateful {
  /** 100 us at 60 MHz. */
  private static final long PERIOD = 6_000;

  private static final int FULL = 0xFFFF;

  private final ScRegisters registers;
  private final Clock clock;
  private final InterruptLogic status;
  private final Alarm wrap;
  private int preload = FULL;
  private long wrapsAt;
  private int latchedHigh;

  DownCounter(ScRegisters registers, Clock clock, InterruptLogic status) {
    this.registers = registers;
    this.clock = clock;
    this.status = status;
    wrap = clock.alarm("SC.downCounter", this::wrap);
    registers
        .dcl
        .readsFrom(() -> count() & 0xFF)
        .counts(this::describeCount)
        .settlesAfterRead(() -> latchedHigh = count() >> 8)
        .onWrite((value, lanes) -> preload = (preload & 0xFF00) | value);
    registers.dcm.readsFrom(() -> wrap.isSet() ? latchedHigh : preload >> 8).onWrite(this::setHigh);
    registers.counterEnable.onChange(this::startOrStop);
    // 13.6 names a "Counter Interrupt Enable bit", which may be either.
    registers.counterInterrupt.onChange(
        () -> preload = registers.counterInterrupt.isSet() ? preload : FULL);
  }

  private int count() {
    return wrap.isSet() ? (int) ((wrapsAt - clock.edges() - 1) / PERIOD) & FULL : preload;
  }

  private void describeCount(Forecast forecast) {
    if (wrap.isSet()) {
      long next = clock.edges() + 1 + (wrapsAt - clock.edges() - 1) % PERIOD;
      forecast.count(-1, clock, next, PERIOD);
    }
  }

  private void setHigh(int value, int lanes) {
    preload = value << 8 | (preload & 0xFF);
    if (wrap.isSet()) {
      load(preload);
    }
  }

  private void startOrStop() {
    if (registers.counterEnable.isSet()) {
      load(preload);
    } else {
      reset();
    }
  }

  private void load(int value) {
    latchedHigh = value >> 8;
    countFrom(value);
  }

  private void countFrom(int value) {
    wrapsAt = clock.edges() + (value + 1) * PERIOD;
    wrap.at(wrapsAt);
  }

  private void wrap() {
    countFrom(FULL);
    status.raise(registers.counterWrapped);
  }

  void reset() {
    wrap.cancel();
    preload = FULL;
  }

  @Override
  public void exchange(State state) {
    preload = state.field("preload", preload);
    wrapsAt = state.field("wrapsAt", wrapsAt);
    latchedHigh = state.field("latchedHigh", latchedHigh);
  }
}
