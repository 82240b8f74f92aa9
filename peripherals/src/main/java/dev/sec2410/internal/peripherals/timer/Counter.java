package dev.sec2410.internal.peripherals.timer;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Forecast;

/** The 16-bit count, computed from the timer clock. Its owner catches up with it at each wrap. */
final class Counter implements Stateful {
  static final int TOP = 0xFFFF;
  static final int UP = 1;
  static final int DOWN = -1;
  static final int HOLD = 0;

  private final Prescaler timerClock;
  private int value = TOP;
  private int stepPerTick = HOLD;

  Counter(Prescaler timerClock) {
    this.timerClock = timerClock;
  }

  int value() {
    return (int) (value + stepPerTick * timerClock.ticks()) & TOP;
  }

  void describe(Forecast forecast) {
    timerClock.describe(stepPerTick, forecast);
  }

  void load(int newValue) {
    value = newValue;
  }

  /** Returns whether the count has overflowed or underflowed. */
  boolean add(long steps) {
    long sum = value + steps;
    value = (int) sum & TOP;
    return sum != value;
  }

  /** Takes the timer clock's ticks, and returns the steps that they are worth. */
  long takeSteps() {
    return stepPerTick * timerClock.takeTicks();
  }

  void stepOnEachTick(int step) {
    stepPerTick = step;
  }

  boolean isTicking() {
    return stepPerTick != HOLD;
  }

  /** The edge of the block's clock at which the count wraps, unless something changes. */
  long nextWrap() {
    if (!isTicking()) {
      return Prescaler.NEVER;
    }
    return timerClock.edgeAfter((stepPerTick == UP ? TOP - value : value) + 1);
  }

  @Override
  public void exchange(State state) {
    value = state.field("value", value);
    stepPerTick = state.field("stepPerTick", stepPerTick);
  }
}
