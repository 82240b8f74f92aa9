package dev.sec2410.internal.peripherals.uart;

import static dev.sec2410.internal.peripherals.uart.BaudGenerator.NEVER;
import static dev.sec2410.internal.peripherals.uart.BaudGenerator.PULSES_PER_BIT;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.util.function.IntConsumer;

/**
 * An input filter and a receive shift register (9.1.5, table 9.15). The line is steady between its
 * edges, so samples are worked out in arrears, and a character takes one event.
 */
final class Receiver implements Stateful {
  // A received character is its data and these flags.
  static final int DATA = 0xFF;
  static final int PARITY_ERROR = 1 << 8;
  static final int FRAME_ERROR = 1 << 9;
  static final int BREAK = 1 << 10;

  private static final int NOTHING = -1;
  // A level that three pulses in a row have seen has lasted the two periods of 9.1.5.
  private static final int FILTER_PULSES = 3;
  // The first pulse to see an edge is up to one period late, so the eighth is in mid-bit.
  private static final int TO_MID_BIT = PULSES_PER_BIT / 2 - 1;

  private enum Phase {
    IDLE,
    CHARACTER,
    /** Every bit was a space. It is a break if that outlasts the whole character. */
    ALL_SPACE,
    /** Waiting for half a bit of mark. */
    AFTER_BREAK
  }

  private final BaudGenerator baud;
  private final BaudGenerator.Timer timer;
  private final IntConsumer sink;

  private boolean input = true;
  private boolean filtered = true;
  private long passesFilterAt = NEVER;
  private Framing framingAtEdge = Framing.EIGHT_N_ONE;
  private long spaceSince;

  private Phase phase = Phase.IDLE;
  private Framing framing = Framing.EIGHT_N_ONE;
  private long start;
  private long sampleAt = NEVER;
  private int bit;
  private int levels;
  private int finished = NOTHING;

  /** Creates a receiver whose line is idle. It calls the sink last, from an event of its own. */
  Receiver(BaudGenerator baud, String name, IntConsumer sink) {
    this.baud = baud;
    this.timer = baud.timer(name, this::deliver);
    this.sink = sink;
  }

  /** Takes the line's level, and the format to use if a start bit begins here. */
  void input(boolean mark, Framing format) {
    if (mark == input) {
      return;
    }
    long now = baud.pulses();
    catchUp(now);
    input = mark;
    passesFilterAt = mark == filtered ? NEVER : now + FILTER_PULSES;
    if (!mark) {
      framingAtEdge = format;
    }
    timer.at(earliestFinish());
  }

  /** Drops the character in progress, and takes the line to be idle. */
  void abort() {
    timer.cancel();
    input = true;
    filtered = true;
    passesFilterAt = NEVER;
    finished = NOTHING;
    await(Phase.IDLE, NEVER);
  }

  boolean isReceiving() {
    return timer.isSet();
  }

  private void deliver() {
    catchUp(baud.pulses());
    int character = finished;
    finished = NOTHING;
    timer.at(earliestFinish());
    if (character != NOTHING) {
      sink.accept(character);
    }
  }

  /** The first pulse at which a character can be complete, if the line stays as it is. */
  private long earliestFinish() {
    if (finished != NOTHING) {
      return baud.pulses();
    }
    long current =
        switch (phase) {
          case CHARACTER -> middleOf(framing.stopBit(), start);
          case ALL_SPACE -> Math.min(sampleAt, passesFilterAt);
          case IDLE, AFTER_BREAK -> NEVER;
        };
    boolean mayStart = filtered && !input;
    return Math.min(current, mayStart ? middleOf(framingAtEdge.stopBit(), passesFilterAt) : NEVER);
  }

  private void catchUp(long now) {
    while (Math.min(passesFilterAt, sampleAt) <= now) {
      if (passesFilterAt <= sampleAt) {
        passEdge(passesFilterAt);
      } else {
        sample(sampleAt);
      }
    }
  }

  private void passEdge(long pulse) {
    filtered = input;
    passesFilterAt = NEVER;
    if (!filtered) {
      spaceSince = pulse;
    }
    switch (phase) {
      case IDLE -> {
        if (!filtered) {
          begin(pulse, middleOf(0, pulse));
        }
      }
      case CHARACTER -> {}
      case ALL_SPACE -> {
        finish(FRAME_ERROR);
        await(Phase.IDLE, NEVER);
      }
      case AFTER_BREAK -> sampleAt = filtered ? pulse + TO_MID_BIT : NEVER;
    }
  }

  private void sample(long pulse) {
    switch (phase) {
      case CHARACTER -> sampleBit(pulse);
      case ALL_SPACE -> {
        finish(FRAME_ERROR | BREAK);
        await(Phase.AFTER_BREAK, NEVER);
      }
      case IDLE, AFTER_BREAK -> await(Phase.IDLE, NEVER);
    }
  }

  private void sampleBit(long pulse) {
    if (bit == 0 && filtered) {
      await(Phase.IDLE, NEVER);
    } else if (bit < framing.stopBit()) {
      levels |= (filtered ? 1 : 0) << bit;
      bit++;
      sampleAt = middleOf(bit, start);
    } else if (filtered) {
      finish(0);
      await(Phase.IDLE, NEVER);
    } else if (spaceSince <= middleOf(0, start)) {
      await(Phase.ALL_SPACE, Math.max(start, spaceSince) + framing.pulses());
    } else {
      // The missing stop bit is taken for the next start bit, and sampled again (table 9.15).
      finish(FRAME_ERROR);
      begin(pulse - TO_MID_BIT, pulse + 1);
    }
  }

  private void begin(long startPulse, long startCheck) {
    framing = framingAtEdge;
    start = startPulse;
    bit = 0;
    levels = 0;
    await(Phase.CHARACTER, startCheck);
  }

  private void finish(int errors) {
    finished = framing.dataOf(levels) | errors;
    if (framing.hasParityError(levels)) {
      finished |= PARITY_ERROR;
    }
  }

  private void await(Phase newPhase, long nextSample) {
    phase = newPhase;
    sampleAt = nextSample;
  }

  private static long middleOf(int bitNumber, long startPulse) {
    return startPulse + TO_MID_BIT + (long) bitNumber * PULSES_PER_BIT;
  }

  @Override
  public void exchange(State state) {
    input = state.field("input", input);
    filtered = state.field("filtered", filtered);
    passesFilterAt = state.field("passesFilterAt", passesFilterAt);
    framingAtEdge = framingAtEdge.exchange(state, "framingAtEdge");
    spaceSince = state.field("spaceSince", spaceSince);
    phase = state.field("phase", phase);
    framing = framing.exchange(state, "framing");
    start = state.field("start", start);
    sampleAt = state.field("sampleAt", sampleAt);
    bit = state.field("bit", bit);
    levels = state.field("levels", levels);
    finished = state.field("finished", finished);
  }
}
