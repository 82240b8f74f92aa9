package dev.sec2410.internal.peripherals.uart;

import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.diagnostic.Problem;
import dev.sec2410.internal.core.fault.Injector;
import dev.sec2410.internal.core.fault.Occasion;
import dev.sec2410.internal.core.register.Peripheral;
import dev.sec2410.internal.core.register.RegisterBank;
import dev.sec2410.internal.core.signal.Drive;
import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.signal.Signal;
import dev.sec2410.internal.core.signal.Wire;
import dev.sec2410.internal.core.state.ResetKind;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.peripherals.Blame;
import java.util.function.BooleanSupplier;

/**
 * The 16550 UART (datasheet chapter 9). Where the chapter is silent:
 *
 * <ul>
 *   <li>With ACTV clear or a divisor of 0 the baud generator stands still, and bytes wait.
 *   <li>An idle transmitter starts at the generator's next pulse, a sixteenth of a bit at most.
 *   <li>A character keeps the format that LCR held at its start bit.
 *   <li>A break is looped back like data.
 * </ul>
 */
public final class Uart implements Peripheral {
  private static final Problem NOT_SET_UP = Problem.misuse("uart-not-set-up");
  private static final Problem OVERFLOW = Problem.misuse("uart-transmit-overflow");
  private static final Problem CHARACTER_CUT = Problem.misuse("uart-character-cut");
  // LSR reports an overrun, and firmware may well handle it, so it is no misuse.
  private static final Problem OVERRUN = new Problem("uart-receive-overrun", false);
  private static final Problem POWER_SET = Problem.misuse("uart-power-bit");

  /** The causes of an interrupt, with their codes in IIR.INTLD (table 9.11). */
  private enum Cause {
    LINE_STATUS(3),
    DATA_AVAILABLE(2),
    TIME_OUT(6),
    HOLDING_EMPTY(1),
    MODEM_STATUS(0),
    NONE(0);

    final int code;

    Cause(int code) {
      this.code = code;
    }
  }

  private final UartRegisters regs = new UartRegisters();
  private final Signal interrupt = new Signal("UART.interrupt");
  private final Signal outputIntact = new Signal("UART.outputIntact");
  private final Fifo toSend = new Fifo();
  private final Level clockEnable;
  private final Level pinsEnabled;
  private final Wire.Driver txPin;
  private final Level rxPin;
  private final Diagnostics diagnostics;
  private final LineSettings settings;
  private final BaudGenerator baud;
  private final Transmitter transmitter;
  private final Receiver receiver;
  private final ReceiveBuffer received;
  private final ModemStatus modem;
  private final InputFaults inputFaults;
  private final Occasion output = new Occasion(UartFaultTypes.OUTPUT);
  private boolean emptyPending;
  // Some of the character in the transmitter has not been on the pin as it began.
  private boolean characterSpoilt;
  private boolean characterInverted;

  /** Creates the UART. The caller owns and saves the wires. */
  public Uart(
      Scheduler time,
      Clock systemClock,
      Level clockEnable,
      Level pinsEnabled,
      Wire txPin,
      Wire rxPin,
      Diagnostics diagnostics) {
    this.clockEnable = clockEnable;
    this.pinsEnabled = pinsEnabled;
    this.txPin = txPin.driver("UART");
    this.rxPin = rxPin;
    this.diagnostics = diagnostics;
    settings = new LineSettings(regs, systemClock, clockEnable, pinsEnabled);
    baud = new BaudGenerator(time);
    transmitter =
        new Transmitter(
            baud, "UART.transmit", this::nextToSend, settings::framing, this::updateLines);
    received = new ReceiveBuffer(regs, settings, baud, this::updateInterrupt);
    receiver = new Receiver(baud, "UART.receive", this::receive);
    modem = new ModemStatus(regs, this::updateInterrupt);
    inputFaults = new InputFaults(time, systemClock, received::room);

    settings.onChange(this::applySettings);
    settings.onChange(inputFaults::endBurst);
    received.onTaken(inputFaults::characterTaken);
    rxPin.onChange(high -> updateReceiverInput());
    regs.txData.onWrite(this::send);
    regs.sendBreak.onChange(this::updateLines);
    regs.holdingEmpty.follows(toSend::isEmpty);
    regs.transmitterEmpty.follows(this::isDrained);
    regs.emptyInterrupt.onChange(() -> emptyPending = toSend.isEmpty());
    regs.ier.onWrite((value, lanes) -> updateInterrupt());
    regs.nonePending.follows(() -> cause() == Cause.NONE);
    regs.interruptId.readsFrom(() -> cause().code);
    regs.fifoStatus.readsFrom(() -> regs.fifoMode.isSet() ? 0b11 : 0);
    regs.iir.settlesAfterRead(this::acknowledgeEmpty);
    regs.fifoMode.onChange(this::switchFifoMode);
    regs.fcr.onWrite((value, lanes) -> controlFifos(value));
    regs.power.onWriteOfOne(
        () ->
            diagnostics.report(POWER_SET, "UART.CTL.POWER was set; on this chip it must stay 0."));
    updateLines();
  }

  /**
   * Offers those of its line, which a {@link Terminal} carries out.
   *
   * @param catchUp brings the scheduler to the time at which the core begins a transfer
   */
  public void offerFaults(Injector faults, Runnable catchUp) {
    inputFaults.offer(faults);
    faults.offer(output);
    regs.bank.lengthensTransfers(
        regs.rbr.offset(),
        1,
        (offset, size, write) -> {
          if (write || !inputFaults.holdsReads()) {
            return 0;
          }
          catchUp.run();
          return inputFaults.waitStates();
        });
  }

  /**
   * Makes notices of the misuses that a wrong system clock leads to, while a fault is its cause.
   */
  public static Diagnostics excusingClock(Diagnostics receiver, BooleanSupplier clockIsFaulty) {
    return Blame.excusing(receiver, clockIsFaulty, CHARACTER_CUT, Terminal.MISMATCH);
  }

  /** The interrupt request, a level. */
  public Level interrupt() {
    return interrupt;
  }

  /** Whether bytes are still on their way out, and time alone will finish them. */
  public boolean isTransmitting() {
    return !isDrained() && baud.isRunning();
  }

  /** Whether input on the RX pin would be received and raise the interrupt request. */
  public boolean waitsForInputInterrupt() {
    return settings.canReceive() && regs.dataInterrupt.isSet() && regs.out2.isSet();
  }

  /** Whether it has a cause for an interrupt, and only MCR.OUT2 keeps that from the core. */
  public boolean isInterruptCutOff() {
    return !regs.out2.isSet() && cause() != Cause.NONE;
  }

  /** Whether it has begun to receive a character. A reset drops that one. */
  boolean isReceiving() {
    return receiver.isReceiving();
  }

  InputFaults inputFaults() {
    return inputFaults;
  }

  LineSettings settings() {
    return settings;
  }

  /** High while the TX pin is idle or carries a character that has been whole so far. */
  Level outputIntact() {
    return outputIntact;
  }

  @Override
  public RegisterBank registers() {
    return regs.bank;
  }

  @Override
  public void reset(ResetKind kind) {
    regs.bank.reset(kind);
    transmitter.abort();
    receiver.abort();
    toSend.clear();
    received.clear();
    emptyPending = false;
    settings.announce();
    updateInterrupt();
  }

  private void send(int value) {
    checkSetUp();
    if (toSend.size() < (regs.fifoMode.isSet() ? Fifo.DEPTH : 1)) {
      toSend.add(value);
    } else {
      if (!regs.fifoMode.isSet()) {
        toSend.clear();
        toSend.add(value);
      }
      diagnostics.report(
          OVERFLOW,
          "write to UART.THR while it is full: a byte is lost.\nWait for LSR.THRE first.");
    }
    emptyPending = false;
    transmitter.wake();
    updateInterrupt();
  }

  private void receive(int character) {
    if (received.isFull() && !regs.loopback.isSet()) {
      diagnostics.report(
          OVERRUN,
          "a byte of input is lost, as the UART's receive buffer is full.\n"
              + "The line has no flow control: read sooner, or send later.");
    }
    received.add(character);
  }

  private void checkSetUp() {
    if (!clockEnable.isHigh()) {
      reportClear(clockEnable.name());
    }
    if (!regs.active.isSet()) {
      reportClear("UART_ACTV.ACTV");
    }
    if (!pinsEnabled.isHigh() && !regs.loopback.isSet()) {
      reportClear(pinsEnabled.name());
    }
    if (settings.divisor() == 0) {
      diagnostics.report(
          NOT_SET_UP,
          "a byte written to UART.THR cannot reach the pin while the baud divisor is 0.\n"
              + "Write DLL and DLM first, with LCR.DLAB set.");
    }
  }

  private void reportClear(String bit) {
    diagnostics.report(
        NOT_SET_UP,
        "a byte written to UART.THR cannot reach the pin while "
            + bit
            + " is clear.\nSet it first.");
  }

  private int nextToSend() {
    if (toSend.isEmpty()) {
      return Transmitter.NOTHING;
    }
    output.happens();
    int value = toSend.remove();
    characterSpoilt = false;
    characterInverted = settings.isInverted();
    if (toSend.isEmpty()) {
      emptyPending = true;
      updateInterrupt();
    }
    return value;
  }

  private boolean isDrained() {
    return toSend.isEmpty() && !transmitter.isShifting();
  }

  private void switchFifoMode() {
    received.clear();
    toSend.clear();
    emptyPending = true;
  }

  private void controlFifos(int command) {
    if (regs.fifoMode.isSet()) {
      if (regs.clearReceiveFifo.from(command) != 0) {
        received.clear();
      }
      if (regs.clearTransmitFifo.from(command) != 0 && !toSend.isEmpty()) {
        toSend.clear();
        emptyPending = true;
      }
    }
    updateInterrupt();
  }

  private void applySettings() {
    boolean retuned = baud.tune(settings.hertz(), settings.divisor());
    boolean lostPins = !pinsEnabled.isHigh();
    boolean cut =
        retuned || lostPins || settings.isInverted() != characterInverted || regs.loopback.isSet();
    if (cut && transmitter.isShifting() && !characterSpoilt) {
      characterSpoilt = true;
      String change = "the system clock, or the UART's rate, polarity, loopback or ACTV changed";
      if (lostPins || !clockEnable.isHigh()) {
        change = (lostPins ? pinsEnabled : clockEnable).name() + " was cleared";
      }
      diagnostics.report(
          CHARACTER_CUT,
          change + " while a character was being sent.\nWait for LSR.XMIT_EMPTY first.");
    }
    updateLines();
  }

  private void updateLines() {
    boolean passing = settings.isOnPins() && !regs.sendBreak.isSet();
    characterSpoilt = transmitter.isShifting() && (characterSpoilt || !passing);
    outputIntact.set(passing && !characterSpoilt);
    boolean mark = serialOutput() || regs.loopback.isSet() || !regs.active.isSet();
    txPin.set(pinsEnabled.isHigh() ? Drive.of(mark != settings.isInverted()) : Drive.RELEASED);
    updateReceiverInput();
  }

  private boolean serialOutput() {
    return transmitter.isMark() && !regs.sendBreak.isSet();
  }

  private void updateReceiverInput() {
    boolean pinAtMark = !pinsEnabled.isHigh() || rxPin.isHigh() != settings.isInverted();
    receiver.input(regs.loopback.isSet() ? serialOutput() : pinAtMark, settings.framing());
  }

  private Cause cause() {
    if (regs.lineInterrupt.isSet() && received.hasLineError()) {
      return Cause.LINE_STATUS;
    }
    if (regs.dataInterrupt.isSet() && received.hasTimedOut()) {
      return Cause.TIME_OUT;
    }
    if (regs.dataInterrupt.isSet() && received.hasReachedTrigger()) {
      return Cause.DATA_AVAILABLE;
    }
    if (regs.emptyInterrupt.isSet() && emptyPending) {
      return Cause.HOLDING_EMPTY;
    }
    return regs.modemInterrupt.isSet() && modem.hasChanged() ? Cause.MODEM_STATUS : Cause.NONE;
  }

  private void acknowledgeEmpty() {
    if (cause() == Cause.HOLDING_EMPTY) {
      emptyPending = false;
      updateInterrupt();
    }
  }

  private void updateInterrupt() {
    interrupt.set(regs.out2.isSet() && cause() != Cause.NONE);
  }

  @Override
  public void exchange(State state) {
    regs.bank.exchange(state);
    state.part("interrupt", interrupt);
    state.part("outputIntact", outputIntact);
    state.part("baud", baud);
    state.part("toSend", toSend);
    state.part("transmitter", transmitter);
    state.part("receiver", receiver);
    state.part("received", received);
    state.part("inputFaults", inputFaults);
    emptyPending = state.field("emptyPending", emptyPending);
    characterSpoilt = state.field("characterSpoilt", characterSpoilt);
    characterInverted = state.field("characterInverted", characterInverted);
  }
}
