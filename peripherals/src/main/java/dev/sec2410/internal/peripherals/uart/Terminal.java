package dev.sec2410.internal.peripherals.uart;

import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.diagnostic.Problem;
import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.signal.Drive;
import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.signal.Wire;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Event;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.util.ByteQueue;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The host's serial port. Data passes between it and the UART only on the two wires. It holds its
 * input back until the UART can receive and has kept its settings for the time of one character.
 *
 * <p>With a fixed format it runs by its own clock, so a mismatch garbles data both ways. Without
 * one it is always set as the UART is. It then shows no character that the UART sent only in part,
 * and sends again one that a reset of the UART has dropped.
 */
public final class Terminal implements Stateful {
  static final Problem MISMATCH = Problem.misuse("uart-line-mismatch");

  private final Scheduler time;
  private final Level fromChip;
  private final Wire.Driver toChip;
  private final LineSettings uart;
  private final BooleanSupplier uartIsReceiving;
  private final Level outputIntact;
  private final InputFaults faults;
  private final @Nullable LineFormat fixed;
  private final IntConsumer received;
  private final Diagnostics diagnostics;
  private final ByteQueue queue = new ByteQueue();
  private final BaudGenerator sendBaud;
  private final BaudGenerator receiveBaud;
  private final Transmitter transmitter;
  private final Receiver receiver;
  private final Event steady;
  private long steadyAt;
  private boolean sendsInverted;

  /** What it sends is neither a break nor the filler of a burst. */
  private boolean sendsInput;

  /**
   * Connects a terminal. The caller owns and saves the wires.
   *
   * @param fixed its own settings, or null to follow the UART's
   * @param received hears each byte from the chip, once the terminal's own state is up to date
   */
  public Terminal(
      Scheduler time,
      Wire fromChip,
      Wire toChip,
      Uart uart,
      @Nullable LineFormat fixed,
      IntConsumer received,
      Diagnostics diagnostics) {
    this.time = time;
    this.fromChip = fromChip;
    this.toChip = toChip.driver("terminal");
    this.uart = uart.settings();
    this.outputIntact = uart.outputIntact();
    this.uartIsReceiving = uart::isReceiving;
    this.faults = uart.inputFaults();
    this.fixed = fixed;
    this.received = received;
    this.diagnostics = diagnostics;
    sendBaud = new BaudGenerator(time);
    receiveBaud = new BaudGenerator(time);
    transmitter =
        new Transmitter(
            sendBaud, "terminal.transmit", this::nextToSend, this::framing, this::drive);
    receiver = new Receiver(receiveBaud, "terminal.receive", this::deliver);
    steady = time.event("terminal.steady", this::startSending);

    fromChip.driver("terminal").set(Drive.PULL_UP);
    fromChip.onChange(high -> listen());
    if (fixed == null) {
      outputIntact.onChange(high -> receiver.abort());
    }
    faults.onBreakWanted(() -> steady.at(time.now()));
    this.uart.onChange(this::followUart);
    followUart();
  }

  /** Queues bytes, which go out back to back at the line's rate. */
  public void send(byte[] bytes) {
    queue.add(bytes);
    startSending();
  }

  /** The number of bytes not yet started. */
  public int queued() {
    return queue.size();
  }

  /** Removes the next byte not yet started, or gives -1. */
  public int takeQueued() {
    return queue.take();
  }

  /** Whether a character from the chip has begun and is not yet delivered. */
  public boolean isReceiving() {
    return receiver.isReceiving();
  }

  private void followUart() {
    steadyAt = time.now() + uart.characterTicks();
    tune(receiveBaud);
    if (fixed == null && !uart.isOnPins() && !uartIsReceiving.getAsBoolean()) {
      // The rest of the character could pass for a new one when the UART listens again.
      if (transmitter.isIncomplete() && sendsInput) {
        queue.putBack(transmitter.value());
      }
      transmitter.abort();
    }
    drive();
    startSending();
  }

  private void tune(BaudGenerator baud) {
    if (fixed == null) {
      baud.tune(uart.hertz(), uart.divisor());
    } else {
      baud.tune((long) fixed.baud() * BaudGenerator.PULSES_PER_BIT, 1);
    }
  }

  private Framing framing() {
    return fixed == null ? uart.framing() : fixed.framing();
  }

  private boolean isInverted() {
    return fixed == null && uart.isInverted();
  }

  private void startSending() {
    if (!transmitter.isShifting() && prepareToSend()) {
      transmitter.wake();
    }
  }

  private int nextToSend() {
    sendsInput = false;
    if (!prepareToSend()) {
      return Transmitter.NOTHING;
    } else if (faults.strikesBreak(transmitter, sendBaud, framing())) {
      return 0;
    } else if (queue.size() == 0 && !faults.isInBurst()) {
      return Transmitter.NOTHING;
    }
    faults.beginCharacter(transmitter, sendBaud, framing());
    sendsInput = queue.size() != 0;
    return sendsInput ? queue.take() : faults.filler();
  }

  /** Takes up the settings if a byte may start now, and otherwise arranges to try again. */
  private boolean prepareToSend() {
    steady.cancel();
    if ((queue.size() == 0 && !faults.wantsTheLine()) || !uart.canReceive()) {
      return false;
    }
    if (time.now() < steadyAt) {
      steady.at(steadyAt);
      return false;
    }
    tune(sendBaud);
    sendsInverted = isInverted();
    return true;
  }

  private void drive() {
    boolean inverted = transmitter.isShifting() ? sendsInverted : isInverted();
    toChip.set(Drive.of(transmitter.isMark() != inverted));
  }

  private void listen() {
    if (fixed != null || outputIntact.isHigh()) {
      receiver.input(fromChip.isHigh() != isInverted(), framing());
    }
  }

  private void deliver(int character) {
    boolean isBreak = (character & Receiver.BREAK) != 0;
    // The bits of a much slower UART look like breaks.
    boolean trueBreak = isBreak && (uart.isSendingBreak() || !uart.isOnPins());
    if (fixed != null && (character & ~Receiver.DATA) != 0 && !trueBreak) {
      reportMismatch(fixed, (character & Receiver.FRAME_ERROR) != 0 ? "framing" : "parity");
    }
    if (!isBreak) {
      received.accept(character & Receiver.DATA);
    }
  }

  private void reportMismatch(LineFormat own, String kind) {
    diagnostics.report(
        MISMATCH,
        "the terminal saw a "
            + kind
            + " error: it is set to "
            + Words.count(own.baud())
            + " baud "
            + own.framing()
            + ", and the UART to "
            + uart.describe()
            + ".");
  }

  @Override
  public void exchange(State state) {
    state.part("queue", queue);
    state.part("sendBaud", sendBaud);
    state.part("receiveBaud", receiveBaud);
    state.part("transmitter", transmitter);
    state.part("receiver", receiver);
    steadyAt = state.field("steadyAt", steadyAt);
    sendsInverted = state.field("sendsInverted", sendsInverted);
    sendsInput = state.field("sendsInput", sendsInput);
  }
}
