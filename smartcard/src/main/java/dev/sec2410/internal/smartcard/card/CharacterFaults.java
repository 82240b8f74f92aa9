package dev.sec2410.internal.smartcard.card;

import dev.sec2410.internal.core.fault.Chance;
import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.core.fault.Injector;
import dev.sec2410.internal.core.fault.Occasion;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.smartcard.contact.ClockLine;
import org.jspecify.annotations.Nullable;

/**
 * The faults that strike single characters. Each question counts as a firing if the answer is yes,
 * so the caller must act on it. Flips are sets of the nine levels after a start bit.
 */
final class CharacterFaults implements Stateful {
  static final int NO_CHARACTER = -1;

  /** Beside the flips: one more, of whichever level of the reader's is the first low one. */
  static final int FIRST_LOW = 0x200;

  private static final int PARITY_BIT = 8;

  private final Occasion character = new Occasion(CardFaultTypes.CHARACTER);
  private final Occasion sent = new Occasion(CardFaultTypes.SENT);
  private final Occasion received = new Occasion(CardFaultTypes.RECEIVED);
  private final Chance parity = new Chance(CardFaultTypes.PARITY);
  private final Chance corrupt = new Chance(CardFaultTypes.CORRUPT);
  private final Chance drop = new Chance(CardFaultTypes.DROP);
  private final Chance extra = new Chance(CardFaultTypes.EXTRA);
  private final Chance mute = new Chance(CardFaultTypes.MUTE);
  private final Chance late = new Chance(CardFaultTypes.LATE);
  private final Chance babble = new Chance(CardFaultTypes.BABBLE);
  private final Chance drift = new Chance(CardFaultTypes.DRIFT);
  private final ClockLine clock;
  private final Framing framing;
  private final Runnable upset;

  /** Whether any has struck since the card's last reset. */
  private boolean struck;

  /**
   * Creates them.
   *
   * @param upset hears of each strike that can put the card and the reader out of step
   */
  CharacterFaults(ClockLine clock, Framing framing, Runnable upset) {
    this.clock = clock;
    this.framing = framing;
    this.upset = upset;
  }

  void offerTo(Injector injector) {
    injector.offer(character, sent, received);
    injector.offer(parity, corrupt, drop, extra, mute, late, babble, drift);
  }

  void count(boolean fromCard) {
    character.happens();
    (fromCard ? sent : received).happens();
  }

  boolean drops(boolean fromCard) {
    return noted(strike(drop, fromCard)) != null;
  }

  /** The flips that change a character's value, and keep its parity. */
  int corruption(boolean fromCard) {
    Injection fault = noted(strike(corrupt, fromCard));
    return fault == null ? 0 : flipsFor(fault.integer(CardFaultTypes.MASK));
  }

  /** The flip that spoils a character's parity. */
  int parityError(boolean fromCard) {
    Injection fault = strike(parity, fromCard);
    if (fault == null) {
      return 0;
    }
    struck = true;
    if (!framing.repetition) {
      upset.run();
    }
    if (!fault.has(CardFaultTypes.BIT)) {
      return fromCard ? 1 << PARITY_BIT : FIRST_LOW;
    }
    int bit = fault.integer(CardFaultTypes.BIT);
    return bit == PARITY_BIT ? 1 << bit : flipsFor(1 << bit) & 0xFF;
  }

  private int flipsFor(int mask) {
    return framing.convention.levels(0) ^ framing.convention.levels(mask);
  }

  /** The etu by which the card sends or samples this character. */
  long etu(boolean fromCard) {
    Injection fault = noted(strike(drift, fromCard));
    if (fault == null) {
      return framing.etu;
    }
    long error = framing.etu * fault.number(CardFaultTypes.PERCENT) / 100;
    return framing.etu + (fault.text(CardFaultTypes.PACE).equals("slow") ? error : -error);
  }

  boolean mutes() {
    return noted(mute.strike()) != null;
  }

  /** The steps by which the card's next character is late, given those that a reader waits. */
  long lateness(long waitingTime) {
    Injection fault = noted(late.strike());
    if (fault == null) {
      return 0;
    }
    return fault.has(CardFaultTypes.BY)
        ? clock.steps(fault.number(CardFaultTypes.BY))
        : waitingTime * 3 / 2;
  }

  /** What follows a character of the card's that nothing should follow. */
  int extraAfter(int value) {
    Injection fault = noted(extra.strike());
    if (fault == null) {
      return NO_CHARACTER;
    }
    return fault.has(CardFaultTypes.EXTRA_VALUE)
        ? fault.integer(CardFaultTypes.EXTRA_VALUE)
        : value;
  }

  /** What the card sends when it has nothing more to send. */
  int babble() {
    Injection fault = noted(babble.strike());
    return fault == null ? NO_CHARACTER : fault.integer(CardFaultTypes.BABBLE_VALUE);
  }

  boolean hasStruck() {
    return struck;
  }

  void cardWasReset() {
    struck = false;
    cure(mute);
    cure(babble);
    cure(drift);
  }

  /** Ends the injections that have begun, and that a reset of the card cures. */
  static void cure(Chance chance) {
    for (Injection fault : chance.open()) {
      if (fault.firings() > 0 && fault.text(CardFaultTypes.CURE).equals("reset")) {
        fault.cancel();
      }
    }
  }

  private static @Nullable Injection strike(Chance chance, boolean fromCard) {
    for (Injection fault : chance.open()) {
      if (!fault.text(CardFaultTypes.FROM).equals(fromCard ? "reader" : "card")
          && fault.strikes()) {
        return fault;
      }
    }
    return null;
  }

  private @Nullable Injection noted(@Nullable Injection fault) {
    if (fault != null) {
      struck = true;
      upset.run();
    }
    return fault;
  }

  @Override
  public void exchange(State state) {
    struck = state.field("struck", struck);
  }
}
