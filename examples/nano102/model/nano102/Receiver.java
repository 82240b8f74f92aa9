package nano102;

import dev.sec2410.hardware.Mount;
import dev.sec2410.hardware.State;
import java.util.function.BooleanSupplier;

/** Samples each bit in its middle, and rejects a bad character with the error signal. */
final class Receiver {
  /** The error signal lasts 1.5 etu from the middle of the stop bit. */
  private static final int END_OF_ERROR_SIGNAL = 12;

  private enum Phase {
    IDLE,
    BITS,
    ERROR_SIGNAL
  }

  private final Registers.Control ctl;
  private final Registers.TransferStatus trsr;
  private final Format format;
  private final Pins pins;
  private final BooleanSupplier lineIsTaken;
  private final Runnable startBit;
  private final Runnable startBitConfirmed;
  private final ReceiveBuffer buffer;
  private final Retries retries;
  private final EtuClock.Counter sinceStartBit;
  private final EtuClock.Counter heldLow;
  private Phase phase = Phase.IDLE;
  private int frame;
  private int bit;

  /**
   * Makes the receiver.
   *
   * @param startBit hears of a fall of the idle line
   * @param startBitConfirmed hears that the line is still low half an etu later
   */
  Receiver(
      Mount mount,
      Registers registers,
      EtuClock etu,
      Format format,
      Pins pins,
      BooleanSupplier lineIsTaken,
      Runnable startBit,
      Runnable startBitConfirmed) {
    this.format = format;
    this.pins = pins;
    this.lineIsTaken = lineIsTaken;
    this.startBit = startBit;
    this.startBitConfirmed = startBitConfirmed;
    ctl = registers.ctl;
    trsr = registers.trsr;
    buffer = new ReceiveBuffer(mount, registers, etu);
    retries = new Retries(mount, "CTL.RX_ERETRY", ctl.rxEretry, ctl.rxEretryEn);
    sinceStartBit = etu.counter("rx", this::step);
    heldLow = etu.counter("rx_break", this::flagBreak);
    ctl.disRx.onChange(this::abort);
    trsr.rxAtv.readsFrom(() -> phase != Phase.IDLE);
  }

  void lineChanged() {
    heldLow.restart();
    if (pins.isDataHigh() || !listens()) {
      return;
    }
    heldLow.ringInMiddleOf(format.length());
    if (phase == Phase.IDLE) {
      phase = Phase.BITS;
      frame = 0;
      bit = 0;
      sinceStartBit.restart();
      sinceStartBit.ringInMiddleOf(bit);
      startBit.run();
    }
  }

  private boolean listens() {
    return ctl.scCen.isSet() && !ctl.disRx.isSet() && !lineIsTaken.getAsBoolean();
  }

  private boolean asksForRepetitions() {
    return retries.areEnabled() && !format.isUart();
  }

  private void flagBreak() {
    if (listens() && !asksForRepetitions()) {
      trsr.rxEbr.set(true);
    }
  }

  private void step() {
    if (phase == Phase.BITS) {
      sample();
    } else {
      becomeIdle();
    }
  }

  private void sample() {
    boolean high = pins.isDataHigh();
    frame |= (high ? 1 : 0) << bit;
    if ((bit == 0 && high) || !listens()) {
      phase = Phase.IDLE;
    } else if (bit < format.stopBit()) {
      if (bit == 0) {
        startBitConfirmed.run();
      }
      sinceStartBit.ringInMiddleOf(++bit);
    } else {
      phase = Phase.IDLE;
      judge(!high);
    }
  }

  private void judge(boolean badStopBit) {
    format.detectConvention(frame);
    boolean badParity = format.hasBadParity(frame);
    if ((badParity || badStopBit) && asksForRepetitions()) {
      reject();
      return;
    }
    format.accept(frame);
    retries.renew();
    buffer.store(format.decode(frame));
    if (badParity) {
      trsr.rxEpa.set(true);
    }
    if (badStopBit) {
      trsr.rxEfr.set(true);
    }
  }

  private void reject() {
    if (retries.take()) {
      trsr.rxReerr.set(true);
      phase = Phase.ERROR_SIGNAL;
      pins.signalError(true);
      sinceStartBit.ringAt(END_OF_ERROR_SIGNAL);
    } else {
      trsr.rxOverEretry.set(true);
      format.accept(frame);
      retries.renew();
    }
  }

  private void becomeIdle() {
    phase = Phase.IDLE;
    pins.signalError(false);
  }

  /** Gives up the character in hand, and the count of its repetitions. */
  void abort() {
    sinceStartBit.cancel();
    heldLow.cancel();
    retries.renew();
    becomeIdle();
  }

  /** Also empties the FIFO. */
  void flush() {
    abort();
    buffer.clear();
  }

  void cancelTimeOut() {
    buffer.cancelTimeOut();
  }

  void exchange(State state) {
    phase = state.field("phase", phase);
    frame = state.field("frame", frame);
    bit = state.field("bit", bit);
    state.part("retries", retries::exchange);
  }
}
