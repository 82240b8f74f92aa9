package dev.sec2410.internal.peripherals.spi;

import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.signal.Wire;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.time.Ticks;
import java.util.Arrays;
import java.util.List;

/**
 * The four pins as a logic analyser would see them (datasheet figures 12.1 to 12.6), for an
 * observer alone. The model moves whole bytes, before or after their time; this gives each bit its
 * edges. Times are in half ticks, as SPI_CLK may have a period of one tick.
 */
public final class SpiDrawing {
  /** Where it draws, and what it must know of the core. */
  public interface Canvas {
    /** Whether nothing is to be drawn just now. */
    boolean isCovered();

    /** The scheduler's tick. */
    long now();

    /** The core's cycle in which the transfer that is beginning has its address. */
    long transferBeginsAt();

    /** The tick of a cycle of the core. */
    long timeOf(long cycle);

    /** Takes a level, new or not, for one of the {@link SpiDrawing#wires}. Times never fall. */
    void draw(int pin, boolean high, long halfTick);
  }

  // The places in wires().
  private static final int CHIP_ENABLE = 0;
  private static final int CLOCK = 1;
  private static final int DATA_OUT = 2;
  private static final int DATA_IN = 3;
  private static final int PINS = 4;

  // A stroke is a pin's place and its level, or a byte each way.
  private static final int HIGH = 1 << 2;
  private static final int BYTE = 1 << 3;
  private static final int DUAL = 1 << 4;
  private static final int OUT_SHIFT = 8;
  private static final int IN_SHIFT = 16;

  /** More than a turn of {@code b .} has, with a jump for each word that it prefetches. */
  private static final int REMEMBERED = 128;

  private static final long NO_TRANSFER = Long.MIN_VALUE;

  private final SpiPort port;
  private final Clock clock;
  private final List<Wire> wires;
  private final Level.Listener[] listeners = new Level.Listener[PINS];
  private final Canvas canvas;

  // The latest strokes, and the cycles of their transfers.
  private final int[] strokes = new int[REMEMBERED];
  private final long[] strokeCycles = new long[REMEMBERED];
  private long strokeCount;

  private long pen;
  private long transferCycle = NO_TRANSFER;
  private int partsLeft;
  private long mayClockAt;
  private long mayRiseAt;
  private long mayFallAt;

  SpiDrawing(SpiPort port, Clock clock, SpiPins pins, Canvas canvas) {
    this.port = port;
    this.clock = clock;
    this.canvas = canvas;
    wires = List.of(pins.chipEnable(), pins.clock(), pins.dataOut(), pins.dataIn());
    for (int n = 0; n < PINS; n++) {
      int pin = n;
      listeners[pin] = high -> add(pin | (isHigh(pin) ? HIGH : 0));
      wires.get(pin).onChange(listeners[pin]);
    }
    port.drawings = Arrays.copyOf(port.drawings, port.drawings.length + 1);
    port.drawings[port.drawings.length - 1] = this;
  }

  /** Those that it draws. */
  public List<Wire> wires() {
    return wires;
  }

  /** Leaves the controller as it was without it. */
  public void stop() {
    for (int pin = 0; pin < listeners.length; pin++) {
      wires.get(pin).remove(listeners[pin]);
    }
    port.drawings =
        Arrays.stream(port.drawings).filter(other -> other != this).toArray(SpiDrawing[]::new);
  }

  /** The chip is at another time. */
  public void startAfresh() {
    pen = 0;
    partsLeft = 0;
    mayClockAt = 0;
    mayRiseAt = 0;
    mayFallAt = 0;
    strokeCount = 0;
    transferCycle = NO_TRANSFER;
  }

  /** The bits move in the transfer's wait states, which follow its address cycle. */
  void beginTransfer(int parts) {
    if (!canvas.isCovered()) {
      transferCycle = canvas.transferBeginsAt();
      partsLeft = parts;
      moveTo(canvas.timeOf(transferCycle + 1));
    }
  }

  void beginAt(long edge) {
    if (!canvas.isCovered()) {
      transferCycle = NO_TRANSFER;
      partsLeft = 1;
      // The clock may have changed since, and cannot tell the time of an edge before that.
      long past = Math.max(clock.edges() - edge, 0);
      long tick = clock.isStopped() ? canvas.now() : clock.timeOf(edge + past);
      pen = Math.max(pen, 2 * tick - halfTicks(2 * past));
    }
  }

  void endPart() {
    partsLeft = Math.max(partsLeft - 1, 0);
  }

  void shift(int out, int in, boolean dual) {
    add(BYTE | (dual ? DUAL : 0) | (out & 0xFF) << OUT_SHIFT | in << IN_SHIFT);
  }

  /**
   * Draws the fetches of turns of {@code b .} that the core has counted and not made.
   *
   * @param cycle the core's, after the last of them
   */
  public void repeat(long cycle, long times, long cyclesEach) {
    long first = strokeCount;
    if (first == 0 || cycleOf(first - 1) < cycle - (times + 2) * cyclesEach) {
      return;
    }
    while (first > Math.max(strokeCount - REMEMBERED, 0)
        && cycleOf(first - 1) > cycleOf(strokeCount - 1) - cyclesEach) {
      first--;
    }
    for (long turn = 0; turn < times; turn++) {
      for (long stroke = first; stroke < strokeCount; stroke++) {
        int slot = (int) (stroke % REMEMBERED);
        strokeCycles[slot] += cyclesEach;
        moveTo(canvas.timeOf(strokeCycles[slot] + 1));
        draw(strokes[slot]);
      }
    }
  }

  private long cycleOf(long stroke) {
    return strokeCycles[(int) (stroke % REMEMBERED)];
  }

  private void add(int stroke) {
    if (canvas.isCovered()) {
      return;
    }
    if (partsLeft == 0) {
      transferCycle = NO_TRANSFER;
      moveTo(canvas.now());
    }
    int slot = (int) (strokeCount++ % REMEMBERED);
    strokes[slot] = stroke;
    strokeCycles[slot] = transferCycle;
    draw(stroke);
  }

  private void moveTo(long tick) {
    pen = Math.max(pen, 2 * tick);
  }

  private void draw(int stroke) {
    if ((stroke & BYTE) != 0) {
      drawByte(stroke >> OUT_SHIFT & 0xFF, stroke >> IN_SHIFT, (stroke & DUAL) != 0);
      return;
    }
    int pin = stroke & (HIGH - 1);
    boolean high = (stroke & HIGH) != 0;
    if (pin == CHIP_ENABLE) {
      drawChipEnable(high);
    } else if (pin != CLOCK || isHigh(CHIP_ENABLE) || port.lacksPins()) {
      // A change of mode within a command clocks no bit in the model, so it waits to be shown.
      canvas.draw(pin, high, pen);
    }
  }

  private void drawChipEnable(boolean high) {
    pen = Math.max(pen, high ? mayRiseAt : mayFallAt);
    canvas.draw(CHIP_ENABLE, high, pen);
    if (high) {
      canvas.draw(CLOCK, isHigh(CLOCK), pen);
      mayFallAt = pen + halfTicks(2L * port.cycles(SpiPort.REST_CLOCKS));
    } else {
      mayClockAt = pen + halfTicks(2 * SpiPort.MARGIN_CYCLES);
    }
  }

  private boolean isHigh(int pin) {
    return wires.get(pin).isHigh();
  }

  /** In modes 0 and 3 alike, data changes while the clock is low, and counts as it rises. */
  private void drawByte(int out, int in, boolean dual) {
    long start = Math.max(pen, mayClockAt);
    int clocks = dual ? Byte.SIZE / 2 : Byte.SIZE;
    for (int n = 0; n < clocks; n++) {
      long low = start + halfTicks(port.cycles(2 * n));
      int bit = 0x80 >> (dual ? 2 * n : n);
      canvas.draw(CLOCK, false, low);
      canvas.draw(DATA_IN, (in & bit) != 0, low);
      canvas.draw(DATA_OUT, (dual ? in & bit >> 1 : out & bit) != 0, low);
      canvas.draw(CLOCK, true, start + halfTicks(port.cycles(2 * n + 1)));
    }
    pen = start + halfTicks(port.cycles(2 * clocks));
    mayRiseAt = pen + halfTicks(2 * SpiPort.MARGIN_CYCLES);
    for (int pin = CLOCK; pin < PINS; pin++) {
      canvas.draw(pin, isHigh(pin), pen);
    }
  }

  private long halfTicks(long halfCycles) {
    return clock.isStopped() ? halfCycles : halfCycles * Ticks.PER_SECOND / clock.hertz();
  }
}
