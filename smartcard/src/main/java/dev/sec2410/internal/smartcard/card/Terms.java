package dev.sec2410.internal.smartcard.card;

import dev.sec2410.internal.smartcard.contact.ClockLine;
import dev.sec2410.internal.smartcard.iso.AnswerToReset;
import dev.sec2410.internal.smartcard.iso.Edc;

/**
 * What follows from an ATR, kept so that a character costs no allocation.
 *
 * @param wt in steps of the clock, like {@code bwt}
 */
record Terms(int fastestClock, long wt, long bwt, int cwtEtus, Edc edc) {
  /** The most steps from the rise of RST to TS (6.2.2). */
  static final long LONGEST_ATR_DELAY = 40_000L * ClockLine.STEPS;

  /** The most between two characters of the ATR or the PPS (8.1, 9.1). */
  static final int INITIAL_WAITING_ETUS = 9600;

  Terms(AnswerToReset atr) {
    this(
        atr.rate().orDefault().mostHertz(),
        atr.waitingCycles() * ClockLine.STEPS,
        atr.blockWaitingCycles() * ClockLine.STEPS,
        atr.characterWaitingEtus(),
        atr.edc());
  }
}
