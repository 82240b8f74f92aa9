package dev.sec2410.internal.peripherals.timer;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.time.Forecast;

/**
 * TCLK or FCLK: the block's clock divided by a power of two (datasheet table 11.10). The divider
 * lies outside the timers (DIV_EN in figure 11.1), so they share its phase and none restarts it.
 */
final class Prescaler implements Stateful {
  /** Later than any edge of a clock. */
  static final long NEVER = Long.MAX_VALUE;

  private static final int SELECTION_BITS = 0b0111;

  private final Clock clock;
  private int shift;
  private long takenUpTo;

  Prescaler(Clock clock) {
    this.clock = clock;
  }

  static boolean isReserved(int selection) {
    return selection > SELECTION_BITS;
  }

  /** Changes the rate. The ticks so far must have been taken. */
  void select(int selection) {
    shift = selection & SELECTION_BITS;
  }

  /** The ticks that have not been taken, one at this very moment included. */
  long ticks() {
    return (clock.edges() >> shift) - (takenUpTo >> shift);
  }

  long takeTicks() {
    long ticks = ticks();
    takenUpTo = clock.edges();
    return ticks;
  }

  /** The edge of the block's clock that ends so many more ticks. */
  long edgeAfter(int ticks) {
    return ((clock.edges() >> shift) + ticks) << shift;
  }

  /** Describes a counter that makes a step on each tick. */
  void describe(int step, Forecast forecast) {
    forecast.count(step, clock, edgeAfter(1), 1L << shift);
  }

  @Override
  public void exchange(State state) {
    shift = state.field("shift", shift);
    takenUpTo = state.field("takenUpTo", takenUpTo);
  }
}
