package dev.sec2410.internal.peripherals.spi;

import dev.sec2410.internal.core.bus.BusError;
import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.diagnostic.Problem;
import dev.sec2410.internal.core.register.Flag;
import dev.sec2410.internal.core.signal.Drive;
import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.signal.Wire;
import dev.sec2410.internal.core.state.ResetKind;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Alarm;
import dev.sec2410.internal.core.time.Clock;

/** The controller's side of the four pins, which fast reads, commands and trace share. */
final class SpiPort implements Stateful {
  /** Tables 12.9 and 12.10: chip enable is low 12 ns before the first clock and after the last. */
  static final int MARGIN_CYCLES = 1;

  /** The same tables: between transfers it is high for 50 or 100 ns. */
  static final int REST_CLOCKS = 3;

  private static final Problem NO_PINS = Problem.misuse("spi-disabled");

  private final Clock clock;
  private final SpiBus bus;
  private final Level lacksPins;
  private final Level fastStrap;
  private final Flag idlesHigh;
  private final Alarm fall;
  private final Wire.Driver chipEnable;
  private final Wire.Driver clockOut;
  private final Wire.Driver dataOut;
  private final Wire.Driver dataInPull;

  /** Those of observers, and no state. */
  SpiDrawing[] drawings = {};

  private boolean selected;
  private boolean hasShifted;
  private long restsUntil;

  SpiPort(Clock clock, SpiBus bus, Level lacksPins, Level fastStrap, Flag idlesHigh) {
    this.clock = clock;
    this.bus = bus;
    this.lacksPins = lacksPins;
    this.fastStrap = fastStrap;
    this.idlesHigh = idlesHigh;
    fall = clock.alarm("SPI.select", this::selectNow);
    chipEnable = bus.pins.chipEnable().driver("SPI");
    clockOut = bus.pins.clock().driver("SPI");
    dataOut = bus.pins.dataOut().driver("SPI");
    dataInPull = bus.pins.dataIn().driver("SPI");
    drivePins();
  }

  /** The cycles of the block's clock that some periods of SPI_CLK take. */
  int cycles(int clocks) {
    return fastStrap.isHigh() ? clocks : 2 * clocks;
  }

  /** Lowers chip enable as soon as it has rested, and returns in how many cycles that is. */
  int select() {
    int wait = restLeft();
    if (wait == 0) {
      selectNow();
    } else {
      fall.at(restsUntil);
    }
    return wait;
  }

  /** For how many more cycles chip enable must stay high. */
  int restLeft() {
    return selected ? 0 : (int) Math.max(restsUntil - clock.edges(), 0);
  }

  /** Counts the rest as over, since it is a time and passes without a clock too. */
  void endRest() {
    restsUntil = 0;
  }

  private void selectNow() {
    fall.cancel();
    selected = true;
    driveChipEnable();
  }

  void deselect() {
    if (selected) {
      restsUntil = clock.edges() + cycles(REST_CLOCKS);
    }
    deselectBriefly();
  }

  /** Raises chip enable for a caller who counts its rest, and lowers it again within the tick. */
  void deselectBriefly() {
    fall.cancel();
    selected = false;
    hasShifted = false;
    driveChipEnable();
  }

  /** Whether a byte has gone out since chip enable fell. */
  boolean hasShifted() {
    return hasShifted;
  }

  /** Exchanges a byte, with chip enable low. */
  int shift(int value) {
    return shift(value, false);
  }

  /** The same, where the answer may come two bits a clock. */
  int shift(int value, boolean dual) {
    if (!selected) {
      selectNow();
    }
    hasShifted = true;
    if (lacksPins.isHigh()) {
      return 0xFF;
    }
    int answer = bus.shift(value);
    for (SpiDrawing drawing : drawings) {
      drawing.shift(value, answer, dual);
    }
    return answer;
  }

  /** What the pins do from now on belongs to the core's transfer, which has so many parts. */
  void timeByTransfer(int parts) {
    for (SpiDrawing drawing : drawings) {
      drawing.beginTransfer(parts);
    }
  }

  /** What they do from now on is one part, which begins at an edge of the block's clock. */
  void timeFrom(long edge) {
    for (SpiDrawing drawing : drawings) {
      drawing.beginAt(edge);
    }
  }

  /** After the last part, the pins move at the scheduler's time again. */
  void endPart() {
    for (SpiDrawing drawing : drawings) {
      drawing.endPart();
    }
  }

  SpiDrawing draw(SpiDrawing.Canvas canvas) {
    return new SpiDrawing(this, clock, bus.pins, canvas);
  }

  /** Sends an opcode and a 24-bit address. */
  void sendHeader(int opcode, int address) {
    shift(opcode);
    shift(address >>> 16 & 0xFF);
    shift(address >>> 8 & 0xFF);
    shift(address & 0xFF);
  }

  boolean lacksPins() {
    return lacksPins.isHigh();
  }

  /** Reports something that needs the pins, if they are gone. Returns whether they are there. */
  boolean checkPins(String what, Diagnostics diagnostics) {
    if (lacksPins()) {
      diagnostics.report(NO_PINS, what + withoutPins());
    }
    return !lacksPins();
  }

  void requirePins() throws BusError {
    if (lacksPins()) {
      throw new BusError(NO_PINS, withoutPins());
    }
  }

  private String withoutPins() {
    return " while " + lacksPins.name() + " has taken its pins.";
  }

  /** Chapter 3: SPI_DI has a pull-down, and a stopped SPI_DO does not load a strap's pull-up. */
  void drivePins() {
    boolean owns = !lacksPins();
    boolean sparesStrap = clock.isStopped() && fastStrap.isHigh();
    clockOut.set(owns ? Drive.of(idlesHigh.isSet()) : Drive.RELEASED);
    dataOut.set(owns && !sparesStrap ? Drive.LOW : Drive.RELEASED);
    dataInPull.set(owns ? Drive.PULL_DOWN : Drive.RELEASED);
    driveChipEnable();
  }

  private void driveChipEnable() {
    chipEnable.set(lacksPins() ? Drive.PULL_UP : Drive.of(!selected));
  }

  void reset(ResetKind kind) {
    bus.dropUnfinishedInstruction();
    deselectBriefly();
    if (kind == ResetKind.HARD) {
      bus.noteHardReset();
    }
    endRest();
    drivePins();
  }

  @Override
  public void exchange(State state) {
    selected = state.field("selected", selected);
    hasShifted = state.field("hasShifted", hasShifted);
    restsUntil = state.field("restsUntil", restsUntil);
  }
}
