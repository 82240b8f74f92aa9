package dev.sec2410.internal.smartcard.card;

import dev.sec2410.internal.core.signal.Drive;
import dev.sec2410.internal.core.signal.Wire;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.smartcard.contact.ClockLine;
import dev.sec2410.internal.smartcard.contact.Contacts;

/**
 * Flips bits of a reader's character on I/O. It takes only the middle half of each, since the
 * reader's bits end by another clock than the card's.
 */
final class LineNoise implements Stateful {
  private static final int LEVELS = 9;

  private final Wire io;
  private final Wire.Driver driver;
  private final ClockLine.Timer next;
  private long start;
  private long etu;
  private int flips;

  /** Twice the level, and one more in its middle half. */
  private int half;

  LineNoise(Contacts contacts) {
    io = contacts.io();
    driver = io.driver("a card fault");
    next = contacts.clk().timer("card.noise", this::step);
  }

  /** Takes flips as {@link CharacterFaults} gives them, during the start bit. */
  void disturb(long startBit, long etuSteps, int wanted) {
    start = startBit;
    etu = etuSteps;
    flips = wanted;
    half = 0;
    schedule();
  }

  void stop() {
    next.cancel();
    driver.set(Drive.RELEASED);
  }

  private void step() {
    int level = half / 2;
    boolean begins = half++ % 2 == 0;
    // Only 00 in the inverse convention has no low level.
    if (begins
        && (flips & CharacterFaults.FIRST_LOW) != 0
        && (!io.isHigh() || level == LEVELS - 1)) {
      flips ^= CharacterFaults.FIRST_LOW | 1 << level;
    }
    schedule();
    driver.set(begins && (flips >> level & 1) != 0 ? Drive.INVERTED : Drive.RELEASED);
  }

  private void schedule() {
    if (half < 2 * LEVELS) {
      next.at(start + etu + etu / 4 + half * etu / 2);
    }
  }

  @Override
  public void exchange(State state) {
    start = state.field("start", start);
    etu = state.field("etu", etu);
    flips = state.field("flips", flips);
    half = state.field("half", half);
  }
}
