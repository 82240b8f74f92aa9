package dev.sec2410.internal.smartcard.card;

import dev.sec2410.internal.core.signal.Drive;
import dev.sec2410.internal.core.signal.Wire;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.smartcard.contact.ClockLine;
import dev.sec2410.internal.smartcard.contact.Contacts;
import dev.sec2410.internal.smartcard.iso.Bytes;
import dev.sec2410.internal.smartcard.transcript.Happening;
import dev.sec2410.internal.smartcard.transcript.Recorder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/** A card's transmitter: a queue of frames, sent bit by bit at the card's own etu (7.2, 7.3). */
final class CardTransmitter implements Stateful {
  /** Hears how sending goes. */
  interface Listener {
    /** A frame's first character is due. */
    void frameIsDue(Happening what);

    /** A frame begins. Returns the bytes to send, which a fault may have altered. */
    byte[] frameBegins(Happening what, byte[] bytes);

    /** The steps that a reader has to wait for the character that is due. */
    long waitingTime(boolean firstOfFrame);

    /**
     * A character begins.
     *
     * @param sound whether the reader can expect it, and tell where it begins and ends
     */
    void sending(long position, boolean sound);

    /** The last character in the queue has passed its test for the error signal. */
    void drained();

    /** One character has been rejected five times. The queue is empty. */
    void gaveUp();
  }

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Frame(Happening what, byte[] bytes) {
    Frame with(byte[] sent) {
      return Arrays.equals(sent, bytes) ? this : new Frame(what, sent);
    }
  }

  private static final int GUARD = 10;
  private static final int ERROR_TEST = 11;
  private static final int REPETITION = 13;
  private static final int MOST_TRANSMISSIONS = 5;
  private static final int BETWEEN_CHARACTERS = -1;
  private static final long ON_TIME = -1;

  private final Scheduler time;
  private final Contacts contacts;
  private final Wire.Driver driver;
  private final Framing framing;
  private final Recorder recorder;
  private final CharacterFaults faults;
  private final Listener listener;
  private final ClockLine.Timer next;
  private final Deque<Frame> queue = new ArrayDeque<>();
  private int index;
  private int elapsed = BETWEEN_CHARACTERS;
  private int transmissions;
  private long start;
  private long startTick;
  private long notBefore;

  // The character on the line, as faults have left it.
  private int levels;
  private long etu;
  private Happening fate = Happening.CHARACTER_OUT;

  /** While a character is late: the position at which it begins. */
  private long lateUntil = ON_TIME;

  /** What a fault adds after the queue's present character. */
  private int extra = CharacterFaults.NO_CHARACTER;

  private boolean inExtra;

  CardTransmitter(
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
    driver = contacts.io().driver("the card");
    next = contacts.clk().timer("card.send", this::step);
  }

  boolean hasQueue() {
    return !queue.isEmpty();
  }

  boolean isInCharacter() {
    return elapsed != BETWEEN_CHARACTERS;
  }

  /** Sets the position before which the next character does not begin. */
  void holdUntil(long position) {
    notBefore = position;
    if (hasQueue() && !isInCharacter()) {
      next.at(Math.max(position, lateUntil));
    }
  }

  void send(Happening what, byte[] bytes) {
    queue.add(new Frame(what, bytes));
    holdUntil(notBefore);
  }

  void abort() {
    next.cancel();
    queue.clear();
    index = 0;
    transmissions = 0;
    elapsed = BETWEEN_CHARACTERS;
    lateUntil = ON_TIME;
    extra = CharacterFaults.NO_CHARACTER;
    inExtra = false;
    driver.set(Drive.RELEASED);
  }

  private void step() {
    if (!isInCharacter() && !beginCharacter()) {
      return;
    }
    boolean lost = fate == Happening.LOST_CHARACTER_OUT;
    if (++elapsed == ERROR_TEST) {
      endCharacter(framing.repetition && !lost && !contacts.io().isHigh());
      return;
    }
    if (elapsed == GUARD) {
      record();
    }
    next.at(start + (elapsed + 1) * etu);
    boolean high = lost || ((levels << 1 | 1 << GUARD) >> elapsed & 1) != 0;
    driver.set(high ? Drive.RELEASED : Drive.LOW);
  }

  /** Returns false if a fault keeps the character that is due off the line. */
  private boolean beginCharacter() {
    start = contacts.clk().position();
    startTick = time.now();
    if (lateUntil == ON_TIME && isLate()) {
      return false;
    }
    lateUntil = ON_TIME;
    if (faults.mutes()) {
      recorder.character(Happening.UNSENT_CHARACTER_OUT, startTick, value());
      abort();
      listener.drained();
      return false;
    }
    if (isFirstOfFrame()) {
      Frame frame = queue.remove();
      queue.addFirst(frame.with(listener.frameBegins(frame.what(), frame.bytes())));
    }
    shapeCharacter();
    listener.sending(start, etu == framing.etu && !inExtra && fate != Happening.LOST_CHARACTER_OUT);
    return true;
  }

  /** A character is counted when it is due, so that a fault can hold that very one back. */
  private boolean isLate() {
    faults.count(true);
    if (isFirstOfFrame()) {
      listener.frameIsDue(queue.element().what());
    }
    long lateness = faults.lateness(listener.waitingTime(isFirstOfFrame()));
    if (lateness != 0) {
      lateUntil = start + lateness;
      next.at(lateUntil);
    }
    return lateness != 0;
  }

  private boolean isFirstOfFrame() {
    return index == 0 && transmissions == 0 && !inExtra;
  }

  private int value() {
    return inExtra ? extra : Bytes.at(queue.element().bytes(), index);
  }

  private void shapeCharacter() {
    levels = framing.convention.levels(value());
    if (extra == CharacterFaults.NO_CHARACTER) {
      extra = faults.extraAfter(value());
    }
    if (faults.drops(true)) {
      etu = framing.etu;
      fate = Happening.LOST_CHARACTER_OUT;
      return;
    }
    etu = faults.etu(true);
    int corruption = faults.corruption(true);
    levels ^= corruption ^ faults.parityError(true);
    if (!framing.convention.hasEvenParity(levels)) {
      fate = Happening.BAD_CHARACTER_OUT;
    } else if (corruption != 0) {
      fate = Happening.CORRUPT_CHARACTER_OUT;
    } else {
      fate = inExtra ? Happening.EXTRA_CHARACTER_OUT : Happening.CHARACTER_OUT;
    }
  }

  /** Before the error test, since a reader that has the character may end the run at once. */
  private void record() {
    recorder.character(fate, startTick, framing.convention.value(levels));
    if (transmissions == 0 && !inExtra && isLastOfFrame()) {
      recorder.record(queue.element().what(), queue.element().bytes());
    }
  }

  private boolean isLastOfFrame() {
    return index == queue.element().bytes().length - 1;
  }

  private void endCharacter(boolean rejected) {
    elapsed = BETWEEN_CHARACTERS;
    if (rejected) {
      recorder.rejectLastCharacter(fate == Happening.BAD_CHARACTER_OUT);
    }
    transmissions = rejected ? transmissions + 1 : 0;
    if (transmissions == MOST_TRANSMISSIONS) {
      abort();
      listener.gaveUp();
      return;
    }
    if (!rejected) {
      moveOn();
    }
    holdUntil(start + (rejected ? REPETITION : framing.spacing() / framing.etu) * etu);
    if (!hasQueue()) {
      listener.drained();
    }
  }

  /** The queue keeps its place until what faults add there has been sent. */
  private void moveOn() {
    if (inExtra) {
      extra = CharacterFaults.NO_CHARACTER;
    }
    if (extra == CharacterFaults.NO_CHARACTER && isLastOfFrame() && queue.size() == 1) {
      extra = faults.babble();
    }
    inExtra = extra != CharacterFaults.NO_CHARACTER;
    if (!inExtra && ++index == queue.element().bytes().length) {
      queue.remove();
      index = 0;
    }
  }

  @Override
  public void exchange(State state) {
    List<Frame> frames = new ArrayList<>(queue);
    state.list(
        "queue",
        frames,
        new Frame(Happening.NULL, new byte[0]),
        (frame, name) ->
            new Frame(
                state.field(name + ".what", frame.what()),
                state.field(name + ".bytes", frame.bytes())));
    queue.clear();
    queue.addAll(frames);
    index = state.field("index", index);
    elapsed = state.field("elapsed", elapsed);
    transmissions = state.field("transmissions", transmissions);
    start = state.field("start", start);
    startTick = state.field("startTick", startTick);
    notBefore = state.field("notBefore", notBefore);
    levels = state.field("levels", levels);
    etu = state.field("etu", etu);
    fate = state.field("fate", fate);
    lateUntil = state.field("lateUntil", lateUntil);
    extra = state.field("extra", extra);
    inExtra = state.field("inExtra", inExtra);
  }
}
