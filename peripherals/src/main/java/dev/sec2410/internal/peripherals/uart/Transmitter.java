package dev.sec2410.internal.peripherals.uart;

import static dev.sec2410.internal.peripherals.uart.BaudGenerator.PULSES_PER_BIT;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.util.function.IntSupplier;
import java.util.function.Supplier;

/** A transmit shift register (9.1.4). It wakes only to change the level or to end a character. */
final class Transmitter implements Stateful {
  static final int NOTHING = -1;

  private final BaudGenerator baud;
  private final BaudGenerator.Timer timer;
  private final IntSupplier source;
  private final Supplier<Framing> format;
  private final Runnable outputChanged;
  private Framing framing = Framing.EIGHT_N_ONE;
  private boolean shifting;
  private boolean mark = true;
  private int value;
  private long start;
  private int nextBit;
  private int invertedBits;
  private long stopSpace;

  /**
   * Creates an idle transmitter.
   *
   * @param source gives the next byte, or {@link #NOTHING}, whenever a start bit could begin
   * @param format is asked at each start bit
   * @param outputChanged runs when the level may have changed
   */
  Transmitter(
      BaudGenerator baud,
      String name,
      IntSupplier source,
      Supplier<Framing> format,
      Runnable outputChanged) {
    this.baud = baud;
    this.timer = baud.timer(name, this::step);
    this.source = source;
    this.format = format;
    this.outputChanged = outputChanged;
  }

  /** Says that the source has a byte. An idle transmitter takes it at the next pulse. */
  void wake() {
    if (!timer.isSet()) {
      timer.at(baud.pulses() + 1);
    }
  }

  /**
   * Spoils the character that the source is about to give.
   *
   * @param bits those to invert, where the start bit is 0
   * @param spacePulses how long a space lasts in place of the stop bit, if at all. The line then
   *     rests for a character, so that a receiver finds the next start bit.
   */
  void distort(int bits, long spacePulses) {
    invertedBits = bits;
    stopSpace = spacePulses;
  }

  /** Drops the character in progress. The caller updates the line. */
  void abort() {
    timer.cancel();
    shifting = false;
    mark = true;
  }

  boolean isShifting() {
    return shifting;
  }

  /** Whether the character in progress is short of the middle of its first stop bit. */
  boolean isIncomplete() {
    return shifting
        && baud.pulses() - start < framing.stopBit() * PULSES_PER_BIT + PULSES_PER_BIT / 2;
  }

  /** The byte in progress. */
  int value() {
    return value;
  }

  /** The output: true for the idle level, logic 1. */
  boolean isMark() {
    return mark;
  }

  private void step() {
    if (shifting && stopSpace != 0 && nextBit >= framing.stopBit()) {
      shiftBadStopBit();
    } else {
      if (!shifting || nextBit > framing.stopBit()) {
        load();
      }
      if (shifting) {
        shift();
      }
    }
    outputChanged.run();
  }

  private void load() {
    shifting = false;
    distort(0, 0);
    value = source.getAsInt();
    if (value != NOTHING) {
      shifting = true;
      framing = format.get();
      start = baud.pulses();
      nextBit = 0;
    }
  }

  private void shift() {
    int levels = (framing.encode(value) ^ invertedBits) >> nextBit;
    mark = (levels & 1) != 0;
    nextBit += Integer.numberOfTrailingZeros(mark ? ~levels : levels);
    if (stopSpace != 0) {
      nextBit = Math.min(nextBit, framing.stopBit());
    }
    timer.at(start + (nextBit > framing.stopBit() ? framing.pulses() : nextBit * PULSES_PER_BIT));
  }

  private void shiftBadStopBit() {
    mark = nextBit > framing.stopBit();
    timer.at(baud.pulses() + (mark ? framing.pulses() : stopSpace));
    stopSpace = mark ? 0 : stopSpace;
    nextBit++;
  }

  @Override
  public void exchange(State state) {
    framing = framing.exchange(state, "framing");
    shifting = state.field("shifting", shifting);
    mark = state.field("mark", mark);
    value = state.field("value", value);
    start = state.field("start", start);
    nextBit = state.field("nextBit", nextBit);
    invertedBits = state.field("invertedBits", invertedBits);
    stopSpace = state.field("stopSpace", stopSpace);
  }
}
