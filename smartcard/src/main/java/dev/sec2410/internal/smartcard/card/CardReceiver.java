package dev.sec2410.internal.smartcard.card;

import dev.sec2410.internal.core.signal.Drive;
import dev.sec2410.internal.core.signal.Wire;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.smartcard.contact.ClockLine;
import dev.sec2410.internal.smartcard.contact.Contacts;
import dev.sec2410.internal.smartcard.transcript.Happening;
import dev.sec2410.internal.smartcard.transcript.Recorder;

/**
 * A card's receiver, which samples I/O at the card's own etu and signals parity errors (7.2, 7.3).
 */
final class CardReceiver implements Stateful {
  /** Hears characters. */
  interface Listener {
    /** A start bit has been confirmed, and faults have yet to meet its character. */
    void arriving();

    /**
     * The character began at a position.
     *
     * @param sound whether the card can tell where it ends
     */
    void began(long position, boolean sound);

    /** In place of {@link #began} and {@link #received}: a fault keeps it from the card. */
    void missed(long position);

    /** Returns whether to answer with the error signal. */
    boolean received(int value, boolean parityIsEven);
  }

  private static final int GUARD = 10;

  private final Scheduler time;
  private final Contacts contacts;
  private final Wire.Driver driver;
  private final Framing framing;
  private final Recorder recorder;
  private final CharacterFaults faults;
  private final LineNoise noise;
  private final Listener listener;
  private final ClockLine.Timer next;
  private long start;
  private long startTick;
  private int bit;
  private int levels;
  private long etu;
  private Happening fate = Happening.CHARACTER_IN;

  CardReceiver(
      Scheduler time,
      Contacts contacts,
      Framing framing,
      Recorder recorder,
      CharacterFaults faults,
      Listener listener) {
    this.faults = faults;
    this.time = time;
    this.contacts = contacts;
    this.framing = framing;
    this.recorder = recorder;
    this.listener = listener;
    driver = contacts.io().driver("the card's error signal");
    noise = new LineNoise(contacts);
    next = contacts.clk().timer("card.sample", this::step);
  }

  /** I/O has fallen, and not by the card's own sending. */
  void lineFell() {
    if (!next.isSet() && contacts.clk().isRunning()) {
      start = contacts.clk().position();
      startTick = time.now();
      bit = 0;
      levels = 0;
      next.at(start + framing.etu / 2);
    }
  }

  void abort() {
    next.cancel();
    noise.stop();
    driver.set(Drive.RELEASED);
  }

  private void step() {
    boolean high = contacts.io().isHigh();
    if (bit > GUARD) {
      driver.set(Drive.RELEASED);
    } else if (bit == GUARD) {
      bit++;
      finish(levels >> 1);
    } else if (bit > 0 || !high) {
      levels |= (high ? 1 : 0) << bit++;
      if (bit == 1) {
        meetFaults();
      }
      next.at(start + bit * etu + etu / 2);
      if (bit == 1) {
        announce();
      }
    }
  }

  private void meetFaults() {
    listener.arriving();
    faults.count(false);
    if (faults.drops(false)) {
      etu = framing.etu;
      fate = Happening.LOST_CHARACTER_IN;
      return;
    }
    etu = faults.etu(false);
    int corruption = faults.corruption(false);
    int flips = corruption ^ faults.parityError(false);
    fate = corruption == 0 ? Happening.CHARACTER_IN : Happening.CORRUPT_CHARACTER_IN;
    if (flips != 0) {
      noise.disturb(start, framing.etu, flips);
    }
  }

  private void announce() {
    if (fate == Happening.LOST_CHARACTER_IN) {
      listener.missed(start);
    } else {
      listener.began(start, etu == framing.etu);
    }
  }

  private void finish(int data) {
    int value = framing.convention.value(data);
    boolean even = framing.convention.hasEvenParity(data);
    boolean lost = fate == Happening.LOST_CHARACTER_IN;
    recorder.character(even || lost ? fate : Happening.BAD_CHARACTER_IN, startTick, value);
    if (!lost && listener.received(value, even)) {
      next.at(start + 12 * etu);
      driver.set(Drive.LOW);
    }
  }

  @Override
  public void exchange(State state) {
    start = state.field("start", start);
    startTick = state.field("startTick", startTick);
    bit = state.field("bit", bit);
    levels = state.field("levels", levels);
    etu = state.field("etu", etu);
    fate = state.field("fate", fate);
    state.part("noise", noise);
  }
}
