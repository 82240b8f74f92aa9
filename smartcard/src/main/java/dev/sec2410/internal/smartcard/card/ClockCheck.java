package dev.sec2410.internal.smartcard.card;

import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.smartcard.contact.ClockLine;
import dev.sec2410.internal.smartcard.contact.Contacts;
import dev.sec2410.internal.smartcard.iso.AnswerToReset;

/** Watches what a reader does with a processor card's clock and reset (5.2.3, 6.2, 6.3.2). */
final class ClockCheck implements Stateful {
  private static final long SLOWEST = 1_000_000;
  private static final long FASTEST_IN_RESET = 5_000_000;
  private static final int IO_CYCLES = 200;
  private static final int RESET_CYCLES = 400;
  private static final int CYCLES_BEFORE_STOP = 1860;
  private static final int CYCLES_AFTER_STOP = 700;
  private static final long NO_MARK = -1;

  private final Contacts contacts;
  private final Diagnostics diagnostics;
  private long resetSince;
  private boolean awaitsIo;
  private long stoppedAt = NO_MARK;
  private long lastComplaint;

  ClockCheck(Contacts contacts, Diagnostics diagnostics) {
    this.contacts = contacts;
    this.diagnostics = diagnostics;
  }

  void resetBegan(boolean cold) {
    resetSince = contacts.clk().position();
    awaitsIo = cold && !contacts.io().isHigh();
    lastComplaint = 0;
  }

  /** The reset began with a fault, and the reader cannot have timed anything from it. */
  void excuseReset() {
    resetSince = contacts.clk().position() - (long) RESET_CYCLES * ClockLine.STEPS;
    awaitsIo = false;
  }

  void ioRose() {
    if (awaitsIo && cyclesSince(resetSince) > IO_CYCLES) {
      diagnostics.report(
          Problems.ACTIVATION,
          "I/O went high "
              + Words.count(cyclesSince(resetSince))
              + " clock cycles after CLK started; the most allowed is 200.");
    }
    awaitsIo = false;
  }

  void resetEnded() {
    if (!contacts.clk().isRunning()) {
      diagnostics.report(
          Problems.ACTIVATION,
          "RST rose while CLK was stopped; the card needs 400 clock cycles in reset.");
    } else if (cyclesSince(resetSince) < RESET_CYCLES) {
      diagnostics.report(
          Problems.RESET_TIME,
          "RST was low for "
              + cyclesSince(resetSince)
              + " clock cycles; the card needs 400.\nSet SC.BGT to between 108 and 120 etu.");
    }
    if (!contacts.io().isHigh()) {
      diagnostics.report(
          Problems.ACTIVATION, "RST rose while I/O was low.\nSet SC.ICR.IO and SC.ICR.IOPU first.");
    }
    checkRateInReset();
  }

  void checkRateInReset() {
    checkRate(FASTEST_IN_RESET, "until the ATR has ended");
  }

  /** Each frequency is told once in a session. */
  void checkRate(long fastest, String basis) {
    long hertz = contacts.clk().hertz();
    if (hertz == 0 || hertz == lastComplaint || (hertz >= SLOWEST && hertz <= fastest)) {
      return;
    }
    lastComplaint = hertz;
    diagnostics.report(
        Problems.CLOCK_RATE,
        "CLK runs at "
            + Words.megahertz(hertz)
            + "; the card takes 1 MHz to "
            + Words.megahertz(fastest)
            + " "
            + basis
            + ".\nChange SC.CLK_DIV.DIVISOR.");
  }

  /**
   * The clock has stopped, with RST high.
   *
   * @param levels those that the ATR allows
   * @param idleFrom the position at which the line became idle
   */
  void stopped(int levels, long idleFrom) {
    stoppedAt = contacts.clk().position();
    boolean high = contacts.clk().wire().isHigh();
    if (levels == 0) {
      complainOfStop("with RST high, and the card's ATR allows no clock stop.");
    } else if ((levels & (high ? AnswerToReset.STOPS_HIGH : AnswerToReset.STOPS_LOW)) == 0) {
      complainOfStop(
          high
              ? "high, and the card's ATR asks for low."
              : "low, and the card's ATR asks for high.");
    } else if (cyclesSince(idleFrom) < CYCLES_BEFORE_STOP) {
      complainOfStop(
          "when I/O had been idle for "
              + Words.count(Math.max(cyclesSince(idleFrom), 0))
              + " clock cycles; the card needs 1,860.");
    }
  }

  private void complainOfStop(String how) {
    diagnostics.report(Problems.CLOCK_STOP, "CLK stopped " + how);
  }

  void characterBegan(long position) {
    long cycles = (position - stoppedAt) / ClockLine.STEPS;
    if (stoppedAt != NO_MARK && cycles < CYCLES_AFTER_STOP) {
      diagnostics.report(
          Problems.CLOCK_STOP,
          "a character began " + cycles + " clock cycles after CLK restarted; the card needs 700.");
    }
    stoppedAt = NO_MARK;
  }

  private long cyclesSince(long position) {
    return (contacts.clk().position() - position) / ClockLine.STEPS;
  }

  @Override
  public void exchange(State state) {
    resetSince = state.field("resetSince", resetSince);
    awaitsIo = state.field("awaitsIo", awaitsIo);
    stoppedAt = state.field("stoppedAt", stoppedAt);
    lastComplaint = state.field("lastComplaint", lastComplaint);
  }
}
