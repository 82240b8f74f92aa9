package dev.sec2410.internal.smartcard.card;

import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.fault.Injector;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Event;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.smartcard.contact.Contacts;
import dev.sec2410.internal.smartcard.iso.AnswerToReset;
import dev.sec2410.internal.smartcard.iso.AtrExplanation;
import dev.sec2410.internal.smartcard.transcript.Recorder;

/** An asynchronous card at its contacts: power, class and reset (6.2). {@link Session} goes on. */
final class ProcessorCard implements Stateful {
  private enum Phase {
    OFF,
    COLD_RESET,
    WARM_RESET,
    RUNNING
  }

  private final Contacts contacts;
  private final Diagnostics diagnostics;
  private final ClockCheck check;
  private final Session session;
  private final Event clockSettled;
  private boolean connected;
  private Phase phase = Phase.OFF;

  ProcessorCard(Scheduler time, Contacts contacts, Recorder recorder, Diagnostics diagnostics) {
    this.contacts = contacts;
    this.diagnostics = diagnostics;
    Blame blame = new Blame(diagnostics);
    check = new ClockCheck(contacts, blame);
    session = new Session(time, contacts, recorder, check, blame);
    clockSettled = time.event("card.clockSettled", session::followClock);
    contacts.vcc().onChange(on -> followSupply());
    contacts.rst().onChange(this::followReset);
    contacts.io().onChange(this::followLine);
    contacts.clk().onChange(this::followClock);
  }

  Executor executor() {
    return session.executor();
  }

  void offerFaults(Injector injector) {
    session.offerFaults(injector);
  }

  /** A fault has given the card its supply back, perhaps in the middle of something. */
  void supplyReturned() {
    if (phase == Phase.COLD_RESET && contacts.clk().isRunning()) {
      check.excuseReset();
    }
  }

  /** Puts the card that its executor holds on the contacts, or takes it off. */
  void connect(boolean in) {
    connected = in;
    followSupply();
  }

  private void followSupply() {
    if (connected && contacts.vcc().isHigh()) {
      phase = Phase.COLD_RESET;
      check.resetBegan(true);
    } else if (phase != Phase.OFF) {
      phase = Phase.OFF;
      session.end();
    }
  }

  private void followReset(boolean high) {
    if (phase == Phase.OFF) {
      return;
    }
    if (high) {
      check.resetEnded();
      answer(phase == Phase.WARM_RESET);
    } else {
      // A card that met RST already high has yet to have its cold reset.
      phase = phase == Phase.RUNNING ? Phase.WARM_RESET : phase;
      session.end();
      check.resetBegan(false);
    }
  }

  private void answer(boolean warm) {
    phase = Phase.RUNNING;
    Behaviour behaviour = executor().behaviour();
    AnswerToReset atr = warm && behaviour.warmAtr != null ? behaviour.warmAtr : behaviour.atr;
    if (atr != null && takesVoltage(atr.classes())) {
      session.begin(atr);
    } else {
      session.beginMute();
    }
  }

  /** A card whose ATR names no class takes any, as most do. */
  private boolean takesVoltage(int classes) {
    int applied = contacts.lowVoltage().isHigh() ? AnswerToReset.CLASS_C : AnswerToReset.CLASS_B;
    if (classes == 0 || (classes & applied) != 0) {
      return true;
    }
    diagnostics.report(
        Problems.VOLTAGE,
        "the card is mute in class "
            + AtrExplanation.classes(applied)
            + ", as it takes only class "
            + AtrExplanation.classes(classes)
            + ".");
    return false;
  }

  private void followLine(boolean high) {
    if (!high) {
      session.lineFell();
    } else if (phase != Phase.OFF) {
      check.ioRose();
    }
  }

  /** A stopping clock takes its level within the same tick, and RST may fall with it. */
  private void followClock() {
    if (phase == Phase.RUNNING) {
      clockSettled.after(1);
    }
  }

  @Override
  public void exchange(State state) {
    state.part("session", session);
    state.part("check", check);
    connected = state.field("connected", connected);
    phase = state.field("phase", phase);
  }
}
