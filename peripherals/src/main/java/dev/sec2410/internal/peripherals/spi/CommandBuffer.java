package dev.sec2410.internal.peripherals.spi;

import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.diagnostic.Problem;
import dev.sec2410.internal.core.register.Flag;
import dev.sec2410.internal.core.register.Register;
import dev.sec2410.internal.core.register.RegisterBank;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Alarm;
import dev.sec2410.internal.core.time.Clock;

/** A transfer that firmware sets up and starts with GO (datasheet 12.6). */
final class CommandBuffer implements Stateful {
  private static final Problem BUSY = Problem.misuse("spi-command-busy");
  private static final Problem EMPTY = Problem.misuse("spi-command-empty");
  private static final int BUFFER_BYTES = 8;
  private static final int DONT_CARE = 0x00;

  private enum Phase {
    IDLE,
    /** Before the first clock. CMD_LEN is not read yet, so one wide write can set it and GO. */
    SELECTING,
    SHIFTING,
    /** After the last clock. */
    ENDING
  }

  private final Register lengthRegister;
  private final Register[] commands = new Register[BUFFER_BYTES];
  private final Register[] responses = new Register[BUFFER_BYTES];
  private final Clock clock;
  private final SpiPort port;
  private final Flag forcesChipEnable;
  private final Alarm alarm;
  private final Diagnostics diagnostics;

  private Phase phase = Phase.IDLE;
  private long stepsAt;
  private int length;
  private int outgoing;
  private int sent;
  private int received;

  CommandBuffer(
      RegisterBank bank,
      Clock clock,
      SpiPort port,
      Flag forcesChipEnable,
      Diagnostics diagnostics) {
    this.clock = clock;
    this.port = port;
    this.forcesChipEnable = forcesChipEnable;
    this.diagnostics = diagnostics;
    alarm = clock.alarm("SPI.command", this::step);
    lengthRegister = bank.register8("CMD_LEN", 0x01, "How many bytes GO sends");
    lengthRegister.onWrite((value, lanes) -> checkChange("SPI.CMD_LEN is written"));
    for (int i = 0; i < BUFFER_BYTES; i++) {
      commands[i] = bank.register8("CMD_BUF[" + i + "]", 0x08 + i, "The bytes that GO sends");
      commands[i].onWrite((value, lanes) -> checkChange("SPI.CMD_BUF is written"));
    }
    for (int i = 0; i < BUFFER_BYTES; i++) {
      responses[i] =
          bank.register8(
              "RSP_BUF[" + i + "]", 0x10 + i, "What came back, but for a transfer's first byte");
    }
  }

  boolean isRunning() {
    return phase != Phase.IDLE;
  }

  void start() {
    if (isRunning()) {
      reportBusy("SPI.CTL.GO is set again, to no effect,");
      return;
    }
    port.checkPins("an SPI command is sent", diagnostics);
    phase = Phase.SELECTING;
    sent = 0;
    received = 0;
    stepsAt = clock.edges();
    stepAfter(port.select() + SpiPort.MARGIN_CYCLES);
  }

  /** Reports a change of something that a running command uses. */
  void checkChange(String what) {
    if (phase == Phase.SHIFTING) {
      reportBusy(what);
    }
  }

  private void reportBusy(String what) {
    diagnostics.report(BUSY, what + " while a command is running.\nWait until SPI.CTL.GO reads 0.");
  }

  private void stepAfter(int cycles) {
    stepsAt += cycles;
    alarm.at(stepsAt);
  }

  private void step() {
    port.timeFrom(phase == Phase.SHIFTING ? stepsAt - port.cycles(Byte.SIZE) : stepsAt);
    switch (phase) {
      case SELECTING -> takeLength();
      case SHIFTING -> endByte();
      case ENDING, IDLE -> end();
    }
    port.endPart();
  }

  private void takeLength() {
    length = lengthRegister.get();
    if (length == 0) {
      diagnostics.report(
          EMPTY, "SPI.CTL.GO is set with a CMD_LEN of 0: nothing is sent.\nWrite CMD_LEN first.");
    }
    beginByte();
  }

  private void beginByte() {
    phase = sent < length ? Phase.SHIFTING : Phase.ENDING;
    outgoing = sent < BUFFER_BYTES ? commands[sent].get() : DONT_CARE;
    stepAfter(phase == Phase.SHIFTING ? port.cycles(Byte.SIZE) : SpiPort.MARGIN_CYCLES);
  }

  private void endByte() {
    boolean isOpcode = !port.hasShifted();
    int incoming = port.shift(outgoing);
    if (!isOpcode && received < BUFFER_BYTES) {
      responses[received++].set(incoming);
    }
    sent++;
    beginByte();
  }

  private void end() {
    abandon();
    if (!forcesChipEnable.isSet()) {
      port.deselect();
    }
  }

  /**
   * Runs the rest of the command at once, for a transfer that waits for it and so holds the bus
   * from which it could be seen. Returns the cycles that this rest takes.
   */
  int finish() {
    while (isRunning()) {
      step();
    }
    return (int) Math.max(stepsAt - clock.edges(), 0);
  }

  void abandon() {
    phase = Phase.IDLE;
    alarm.cancel();
  }

  @Override
  public void exchange(State state) {
    phase = state.field("phase", phase);
    stepsAt = state.field("stepsAt", stepsAt);
    length = state.field("length", length);
    outgoing = state.field("outgoing", outgoing);
    sent = state.field("sent", sent);
    received = state.field("received", received);
  }
}
