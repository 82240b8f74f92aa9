package dev.sec2410.internal.peripherals.uart;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;

/** The receive buffer or FIFO, with the bits of LSR that describe it and its time-out. */
final class ReceiveBuffer implements Stateful {
  private static final int TIME_OUT_CHARACTERS = 4;

  private final UartRegisters regs;
  private final LineSettings settings;
  private final BaudGenerator baud;
  private final BaudGenerator.Timer timeOut;
  private final Runnable statusChanged;
  private final Fifo fifo = new Fifo();
  private Runnable taken = () -> {};
  private boolean timedOut;

  ReceiveBuffer(
      UartRegisters regs, LineSettings settings, BaudGenerator baud, Runnable statusChanged) {
    this.regs = regs;
    this.settings = settings;
    this.baud = baud;
    this.statusChanged = statusChanged;
    timeOut = baud.timer("UART.timeOut", this::expire);
    regs.dataReady.follows(() -> !fifo.isEmpty());
    regs.rbr.afterRead(this::removeOldest);
    regs.lsr.settlesAfterRead(this::clearErrors);
  }

  boolean isFull() {
    return room() <= 0;
  }

  int room() {
    return (regs.fifoMode.isSet() ? Fifo.DEPTH : 1) - fifo.size();
  }

  /** Hears of each character that firmware reads. */
  void onTaken(Runnable listener) {
    taken = listener;
  }

  /** Takes a character from the {@link Receiver}. */
  void add(int character) {
    if (regs.fifoMode.isSet() && fifo.size() == Fifo.DEPTH) {
      regs.overrun.set(true);
    } else {
      if (!regs.fifoMode.isSet() && !fifo.isEmpty()) {
        regs.overrun.set(true);
        fifo.clear();
      }
      fifo.add(character);
      if (fifo.size() == 1) {
        showOldest();
      }
      if (regs.fifoMode.isSet() && hasErrors(character)) {
        regs.fifoError.set(true);
      }
      restartTimeOut();
    }
    statusChanged.run();
  }

  void clear() {
    fifo.clear();
    regs.rxData.set(0);
    regs.fifoError.set(false);
    timedOut = false;
    timeOut.cancel();
  }

  boolean hasLineError() {
    return regs.overrun.isSet()
        || regs.parityError.isSet()
        || regs.frameError.isSet()
        || regs.breakSeen.isSet();
  }

  boolean hasReachedTrigger() {
    return fifo.size() >= (regs.fifoMode.isSet() ? triggerLevel() : 1);
  }

  boolean hasTimedOut() {
    return timedOut;
  }

  private int triggerLevel() {
    return switch (regs.trigger.get()) {
      case 0 -> 1;
      case 1 -> 4;
      case 2 -> 8;
      default -> 14;
    };
  }

  private void removeOldest() {
    if (fifo.isEmpty()) {
      return;
    }
    fifo.remove();
    taken.run();
    if (!fifo.isEmpty()) {
      showOldest();
    } else if (regs.fifoMode.isSet()) {
      regs.rxData.set(0);
    }
    timedOut = false;
    restartTimeOut();
    statusChanged.run();
  }

  /** A character's errors show when it reaches the top, and stay until LSR is read. */
  private void showOldest() {
    int character = fifo.get(0);
    regs.rxData.set(character & Receiver.DATA);
    regs.parityError.set(regs.parityError.isSet() || (character & Receiver.PARITY_ERROR) != 0);
    regs.frameError.set(regs.frameError.isSet() || (character & Receiver.FRAME_ERROR) != 0);
    regs.breakSeen.set(regs.breakSeen.isSet() || (character & Receiver.BREAK) != 0);
  }

  private void clearErrors() {
    if (hasLineError() || regs.fifoError.isSet()) {
      regs.overrun.set(false);
      regs.parityError.set(false);
      regs.frameError.set(false);
      regs.breakSeen.set(false);
      regs.fifoError.set(hasErrorsBelowTheTop());
      statusChanged.run();
    }
  }

  private boolean hasErrorsBelowTheTop() {
    for (int i = 1; i < fifo.size(); i++) {
      if (hasErrors(fifo.get(i))) {
        return true;
      }
    }
    return false;
  }

  private static boolean hasErrors(int character) {
    return (character & ~Receiver.DATA) != 0;
  }

  private void restartTimeOut() {
    if (regs.fifoMode.isSet() && !fifo.isEmpty() && !timedOut) {
      timeOut.at(baud.pulses() + (long) TIME_OUT_CHARACTERS * settings.framing().pulses());
    } else {
      timeOut.cancel();
    }
  }

  private void expire() {
    timedOut = true;
    statusChanged.run();
  }

  @Override
  public void exchange(State state) {
    state.part("fifo", fifo);
    timedOut = state.field("timedOut", timedOut);
  }
}
