package dev.sec2410.internal.peripherals.uart;

import static dev.sec2410.internal.peripherals.uart.BaudGenerator.PULSES_PER_BIT;
import static dev.sec2410.internal.peripherals.uart.UartFaultTypes.BIT;
import static dev.sec2410.internal.peripherals.uart.UartFaultTypes.FILL;
import static dev.sec2410.internal.peripherals.uart.UartFaultTypes.LOST;
import static dev.sec2410.internal.peripherals.uart.UartFaultTypes.WIDTH;

import dev.sec2410.internal.core.fault.Chance;
import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.core.fault.Injector;
import dev.sec2410.internal.core.fault.Occasion;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.time.Scheduler;
import java.util.function.IntSupplier;

/**
 * What faults make the terminal send. A line cannot beat its own rate, so an overrun is a burst of
 * characters during which the bus holds up the core's read of RBR.
 */
final class InputFaults implements Stateful {
  /** Past the middle of the stop bit, and short of making a break of the character 0x00. */
  private static final int BAD_STOP_PULSES = PULSES_PER_BIT * 3 / 4;

  private final Chance parity = new Chance(UartFaultTypes.PARITY);
  private final Chance framing = new Chance(UartFaultTypes.FRAMING);
  private final Chance lineBreak = new Chance(UartFaultTypes.BREAK);
  private final Chance overrun = new Chance(UartFaultTypes.OVERRUN);
  private final Occasion character = new Occasion(UartFaultTypes.CHARACTER);
  private final Scheduler time;
  private final Clock systemClock;
  private final IntSupplier room;

  // Of a burst: the characters that have yet to begin, and when the last one ends.
  private int burstLeft;
  private long burstEnd;
  private long characterTicks;
  private int filler;

  /**
   * Creates them.
   *
   * @param room how many more characters the UART can hold
   */
  InputFaults(Scheduler time, Clock systemClock, IntSupplier room) {
    this.time = time;
    this.systemClock = systemClock;
    this.room = room;
  }

  void offer(Injector faults) {
    faults.offer(parity, framing, lineBreak, overrun);
    faults.offer(character);
  }

  /** Wakes an idle terminal. It may run within any block's code. */
  void onBreakWanted(Runnable listener) {
    lineBreak.onOpen(listener);
  }

  /** Whether the terminal may have something to send even without input. */
  boolean wantsTheLine() {
    return lineBreak.open().length != 0 || isInBurst();
  }

  /** Makes a break of the character 0 that could begin now, if a fault strikes. */
  boolean strikesBreak(Transmitter transmitter, BaudGenerator baud, Framing format) {
    Injection fault = isInBurst() ? null : lineBreak.strike();
    if (fault == null) {
      return false;
    }
    long pulses = fault.has(WIDTH) ? baud.pulsesIn(fault.number(WIDTH)) : 2L * format.pulses();
    int beforeStopBit = format.stopBit() * PULSES_PER_BIT;
    transmitter.distort(
        format.encode(0) & ~(1 << format.stopBit()),
        Math.max(pulses, format.pulses() + PULSES_PER_BIT) - beforeStopBit);
    return true;
  }

  /** Counts a character that begins now, and lets faults strike it. */
  void beginCharacter(Transmitter transmitter, BaudGenerator baud, Framing format) {
    character.happens();
    Injection burst = isInBurst() ? null : overrun.strike();
    if (burst != null) {
      filler = burst.integer(FILL);
      characterTicks = baud.ticksOf(format.pulses());
      burstLeft = room.getAsInt() + burst.integer(LOST);
      burstEnd = time.now() + burstLeft * characterTicks;
    }
    // The rest after a bad stop bit would put a gap in a burst.
    boolean badStop = !isInBurst() && framing.strikes();
    transmitter.distort(invertedBit(format), badStop ? BAD_STOP_PULSES : 0);
    burstLeft = Math.max(burstLeft - 1, 0);
  }

  /** One at most, since two would restore the parity. */
  private int invertedBit(Framing format) {
    for (Injection fault : parity.open()) {
      boolean hasTheBit = !fault.has(BIT) || fault.integer(BIT) < format.dataBits();
      if (format.parity() != Parity.NONE && hasTheBit && fault.strikes()) {
        return 1 << (1 + (fault.has(BIT) ? fault.integer(BIT) : format.dataBits()));
      }
    }
    return 0;
  }

  boolean isInBurst() {
    return burstLeft != 0;
  }

  int filler() {
    return filler;
  }

  boolean holdsReads() {
    return time.now() < burstEnd;
  }

  /** The wait states of a read of RBR that begins now. */
  int waitStates() {
    long cycles = holdsReads() ? systemClock.edgesAt(burstEnd) + 1 - systemClock.edges() : 0;
    return (int) Math.min(cycles, 1 << 30);
  }

  /** A read that was under way as the burst began has made room for one more. */
  void characterTaken() {
    if (holdsReads()) {
      burstLeft++;
      burstEnd += characterTicks;
    }
  }

  void endBurst() {
    burstLeft = 0;
    burstEnd = 0;
  }

  @Override
  public void exchange(State state) {

    burstLeft = state.field("burstLeft", burstLeft);
    burstEnd = state.field("burstEnd", burstEnd);
    characterTicks = state.field("characterTicks", characterTicks);
    filler = state.field("filler", filler);
  }
}
